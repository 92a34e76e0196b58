"""Fields and rules shared by beams tested in flexure and in shear."""

from frpdb.fields.field import Rule, number

# fmt: off
SECTION = (
    number("h", "Overall depth", "mm", (50, 2000), "h", "height", "depth", "beam depth", "beam height",
           "section height", "overall depth"),
    number("d", "Depth to the tension steel", "mm", (35, 1900), "d", "d_s", "effective depth", "h_0", "d_eff",
           "depth to steel"),
    number("b_flange", "Width of the top flange", "mm", (50, 3000), "b_{fl}", "flange width"),
    number("h_flange", "Thickness of the top flange", "mm", (20, 400), "h_{fl}",
           "flange thickness", "flange depth", zero=True),
    number("span", "Span between supports; length of a cantilever", "mm", (300, 20e3), "L",
           "L", "L_0", "clear span", "span length", "L_eff", "distance between supports"),
    number("a", "Shear span: support to the nearest load", "mm", (100, 8000), "a", "shear span", "a_v",
           "shear span length", "distance from support to load"),
    number("A_s", "Area of tension steel", "mm^2", (10, 20e3), "A_s", "A_st", "tension steel", "steel area", "A_s1",
           "tension bars", "bottom bars", "steel",
           zero=True),
    number("E_s", "Steel modulus", "MPa", (150e3, 260e3), "E_s", "steel modulus", shown="GPa"),
)

STIRRUPS = (
    number("A_v", "Area of all legs of one stirrup", "mm^2", (5, 1000), "A_v", "A_sw", "A_sv",
           "stirrup area", "stirrups", zero=True),
    number("s_v", "Stirrup spacing", "mm", (25, 1000), "s", "s", "s_s", "stirrup spacing", "s_w"),
    number("f_yv", "Stirrup yield strength", "MPa", (180, 900), "f_{yv}", "f_yt", "f_yw", "f_ysw", "f_ywm", "R_sw",
           "stirrup strength", "stirrup yield stress", "f_wy", "f_yst"),
)

RESPONSE = (
    number("P_u", "Total applied load at failure", "N", (1e3, 5e6), "P_u",
           "P_max", "F_u", "P_exp", "failure load", "ultimate load", "peak load", "load", "2P", shown="kN"),
    number("deflection", "Deflection at failure", "mm", (0.3, 500), r"\Delta_u", "Δu", "δu", "delta_u",
           "midspan deflection", "central deflection", "mid-point deflection", "δ_max"),
)

RULES = (Rule("E_s", "assumed", "200 GPa", lambda t: 200e3),)
# fmt: on
