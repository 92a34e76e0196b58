import gc
import hashlib
import json
import os
import shutil
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
import typer
from hypothesis import settings

import frpdb
from frpdb.cli import build_app, main
from frpdb.ingest.sources import downloading, fetch, saving
from frpdb.store import opening

ROOT = Path(__file__).parent.parent
COMPILATIONS = Path(os.environ.get("FRPDB_COMPILATIONS", ROOT.parent / "shared" / "compilations"))

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    """Set for the processes that the suite starts, which already fill every core, and all import the same code."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


def pytest_collection_finish(session):
    gc.freeze()  # the collector would otherwise walk every test's objects again and again


@pytest.fixture(scope="session", autouse=True)
def seed_stores_by_copying(tmp_path_factory):
    """Hundreds of tests start a store. The first is made in earnest, and the rest are copies of it."""
    first, create_store = tmp_path_factory.mktemp("seed") / "first.duckdb", saving.create_store

    def copy(path, batches):
        if not first.exists():
            create_store(first, batches)
        if path.parent.is_dir():
            shutil.copy(first, path)
        else:
            create_store(path, batches)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(saving, "create_store", copy)
        yield


@pytest.fixture(scope="session", autouse=True)
def start_commands_cheaply():
    """Thousands of commands run in this process. They share one parser, and DuckDB starts no threads for each."""
    command = typer.main.get_command(build_app())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("frpdb.cli.build_app", lambda: command)
        for options in (opening.SEALED, opening.WRITING):
            patch.setitem(options, "threads", 1)
        yield


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """Every test runs in a folder of its own, so that the default store is its own too."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FRPDB_DB", raising=False)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} in JSON"))


@pytest.fixture
def cli(capsys):
    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


def do_without(reason):
    if os.environ.get("FRPDB_REQUIRE_ALL_TESTS"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def program():
    """Finds a program that is not part of the project, or skips the test."""
    return lambda *names: next(filter(None, map(shutil.which, names)), None) or do_without(f"needs {names[0]}")


@pytest.fixture(scope="module")
def browser(program):
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(scope="session")
def compilations():
    """The folder of public compilations, which is not part of the project."""
    if not COMPILATIONS.is_dir():
        do_without("needs the public compilations: set FRPDB_COMPILATIONS to a folder that holds them")
    return COMPILATIONS


@pytest.fixture(scope="session")
def full_db(compilations, tmp_path_factory):
    """A store with every compilation as published, shared by all tests: read it, never write to it."""
    db = tmp_path_factory.mktemp("full") / "full.duckdb"
    frpdb.fetch(source=compilations, db=db, errata=False)
    return db


@pytest.fixture(scope="session")
def mended_db(compilations, tmp_path_factory):
    """The same with the errata, as users have it."""
    db = tmp_path_factory.mktemp("mended") / "mended.duckdb"
    frpdb.fetch(source=compilations, db=db)
    return db


@pytest.fixture
def own_full_db(full_db, tmp_path):
    return shutil.copy(full_db, tmp_path / "own.duckdb")


class _Answer(BaseHTTPRequestHandler):
    def do_GET(self):
        server, name = self.server, self.path.rpartition("/")[2]
        server.asked.append(name)
        content, manner = server.files[name], server.manners.get(name, server.manners.get("*", "whole"))
        if isinstance(manner, int):
            return self.send_error(manner)
        if manner == "silent":
            return server.closing.wait()
        self.send_response(200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        if manner in ("stalled", "cut"):
            self.wfile.write(content[: len(content) // 2])
            return server.closing.wait() if manner == "stalled" else None
        patience = downloading.PATIENCE_SECONDS
        size, pause = {"trickle": (1, patience / 4), "slow": (len(content) // 8, patience / 4)}.get(
            manner, (1 << 30, 0)
        )
        content = content[::-1] if manner == "changed" else content
        with suppress(OSError):
            for start in range(0, len(content), size):
                self.wfile.write(content[start : start + size])
                if server.closing.wait(pause):
                    break
        return None

    def do_CONNECT(self):
        """As a proxy, it lets nothing through."""
        self.send_error(403)

    def log_message(self, *_):
        pass


@pytest.fixture
def publisher(monkeypatch):
    """A loopback server that stands in for the compilations' publishers. No other address can be fetched.

    It serves two synthetic compilations of 300 joints, `first` and `second`; after `offer(FOLDER)`, the real ones.
    `manners[NAME]`, or `manners["*"]`, is how it answers: "whole", "slow", "trickle", "stalled" (half, then nothing),
    "silent", "cut", "changed", or an HTTP status. `asked` lists the requests. A stall is given up after a second.
    """
    server = ThreadingHTTPServer(("127.0.0.1", 0), _Answer)
    server.manners, server.asked, server.closing = {}, [], threading.Event()
    server.address, real = f"127.0.0.1:{server.server_port}", fetch.recipes()

    def serve(recipes, files, scheme="http"):
        server.files, server.recipes = files, {}
        for name, recipe in recipes.items():
            dataset = replace(recipe.dataset, name=name, address=f"{scheme}://{server.address}/{name}")
            server.recipes[name] = replace(recipe, dataset=dataset, sha256=hashlib.sha256(files[name]).hexdigest())

    def joints(fc):
        rows = (f"{n},150,{fc},230,0.2,50,{100 + n},{10 + n % 7 / 3 + n / 100:.2f}\n" for n in range(300))
        return ("No.,(mm),(Mpa),(Gpa),(mm),(mm),(mm),(kN)\n" + "".join(rows)).encode()

    server.offer = lambda folder: serve(real, {name: (folder / real[name].file).read_bytes() for name in real})
    server.use_tls = lambda: serve(server.recipes, server.files, "https")
    serve(dict.fromkeys(("first", "second"), real["bond-855"]), {"first": joints(31), "second": joints(45)})
    monkeypatch.setattr(fetch, "recipes", lambda: server.recipes)
    monkeypatch.setattr(downloading, "PATIENCE_SECONDS", 1.0)
    for variable in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(variable)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield server
    server.closing.set()
    server.shutdown()
    server.server_close()
