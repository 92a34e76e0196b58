"""The words of this field's tables in twelve languages, each under the English idea or ideas that it stands for.

Case does not count, nor do accents unless they are written here. A word that ends in a hyphen is a stem: it may be
inflected, or start a compound. An English word that is not listed stands for itself. The idea `_` is for words that
add nothing.
"""

QUANTITIES = """
width: eni largh anch ширин- шир genislik breedte wid width- base wide breadth breite- largeur- ancho- anchura-
    largura- larghezz- szerokos- szer genisli- 宽 寬 幅 폭 너비
thickness: spess epaiss esp espess grub толщ 板厚 肉厚 thickness- thick thk dicke- starke epaisseur- espesor-
    espessur- spessor- grubos- kalinli- толщин- 厚 두께
length: lungh dlug дл 延長 len length- lange- laenge- longueur- longitud largo comprimento- lunghezz- dlugos- uzunlu-
    boy boyu длин- 长 長 길이
height: haut wys выс 全高 総高 桁高 전체높이 ht height- depth- hohe- hoehe- tiefe- hauteur- profondeur- altura- alto
    canto peralte profundidad- altezz- profondita wysokos- glebokos- yuksekli- derinli- высот- глубин- 高 深 せい 높이
    깊이 춤
area: superficie- querschnittsflache- area- flache- aire- pole powierzchn- alan alani площад- 面积 面積 断面積 截面积
    截面面积 면적 단면적
diameter: diamet- dia diam durchmesser- srednic- cap capi диаметр- 直径 径 직경 지름
distance+spacing: abstand-
spacing: interval- aralik- centres centers pas odstep- 中心距 entraxe- achsabstand- spacing- pitch espacement-
    separacion- espaciamiento- espacamento- passo interass- rozstaw- arali- шаг шага 间距 間隔 ピッチ 간격
span: tramo kolu zona зона stref- 스팬 跨距 arm bras плечо 支間長 순경간 跨度 跨径 travee- vanos odcinek ramie claro
    span- stutzweite- spannweite- portee- luz vano vao luce campata rozpietos- acikli- пролет- 跨 スパン 支間 경간
    지간
shear+span: schubfeld- lastabstand shearspan 剪跨
angle: alignment inclined tilt slope skew neigungswinkel- pendiente egim- yon- kierun- ориентаци- направлени- 傾斜
    경사각 angle- inclination- orientation- direction- winkel- neigung- richtung- inclinaison- angulo- inclinac-
    orientac- angolo inclinazion- orientament- orientazion- kąt kata nachyleni- açı acisi угол угла наклон- 角 倾角
    方向 각도 각 방향
modulus: 模数 弹性系数 弾性定数 rigidite moe modul- mod emodul- модул- 模量 弹模 弾性係数 弾性率 ヤング係数 ヤング率
    탄성계수 탄성률
strength: str resist resistencia tenacity 耐圧 strength- festigkeit- resistance- resistenc- resistenz- wytrzymalos-
    dayanim- mukavemet- прочност- сопротивлени- 强度 強度 強さ 강도
stress: stress- spannung- contrainte- tensao tensione naprezeni- gerilme- напряжени- 应力 応力 응력
strain: strain- elongation- dehnung- deformation- allongement- deformac- deformazion- alongamento- allungament-
    odkszta- wydluzeni- uzama- деформаци- удлинени- 应变 伸长率 延伸率 ひずみ 歪 변형률
load: carichi belastung- beanspruchung- pruflast- chargement- carregamento- sollecitazion- нагружени- 载重 荷載 加力
    reaction reaccion- reacao reaktion- реакци- 反力 반력 load- force- last lasten kraft- charge- effort- carga-
    fuerza- forca- esforco- carico forza sila sily obciazeni- yuk yuku kuvvet- нагрузк- усили- сила силы 荷载 载荷
    荷重 力 하중 력
load+ultimate: tragkraft- gucu capacity capacities traglast- tragfahigkeit- capacite- capacidad- capacita nosnos-
    kapasite- способност- 承载力 耐力 내력
moment: moment- момент- 弯矩 モーメント 모멘트
deflection: deflection- displacement- durchbiegung- fleche- flecha- deflexion- freccia ugieci- sehim- deplasman-
    прогиб- 挠度 たわみ 変位 처짐 변위
number: number- no nos num nr count anzahl- zahl nombre- nb nbre numero- cantidad- quantidade- liczb- ilos- sayi- adet
    adedi числ- количеств- кол 数 枚数 本数 수 개수
ratio: ratio- percentage verhaltnis- grad rapport- taux relacion- cuantia- relacao taxa rapporto percentuale stosun-
    stopien oran orani отношени- коэффициент- процент- 比 率 비
size: size- dimension- abmessung- dimensoes wymiar- boyut- ebat размер- 尺寸 寸法 치수 크기
section: section- cross querschnitt- seccion- secao seccao sezion- przekroj- kesit- enkesit- сечени- 截面 断面 단면
"""

PARTS = """
frp: rinforzi reforcad- reforzad- renforce- rinforzat- verstarkt- wzmocnion- wzmacnia- guclendiril- усилен- upgrade-
    repair- 보강재 補強材 frp- prf pfr fvk composit- compuesto- kompozy- kompozit- fibre- fiber- fibra- faser- wlok-
    lif lifi lifli elyaf- strengthening strengthened retrofit- verstarkung- renfort- renforcement- reforzamiento-
    rinforz- wzmocnieni- guclendirme- композит- фап волок- усилени- 纤维 加固 补强 片材 复材 繊維 補強 섬유 보강
frp+sheet: 贴片 纤维布 cloth mats toile voile folha- folie- hoja- 섬유시트 연속섬유 連続繊維 sheet- fabric- gelege-
    gewebe- tissu- tejido- tela manta- tecido- tessut- mata maty tkanin- kumas- холст- ткан- 布 シート 시트 쉬트
frp+plate: plate- laminat- lamell- lamina- laminado- plaque- plat placa- platte- tasm- levha- plaka- ламел- ламинат-
    пластин- 板 プレート 판 플레이트
frp+strip: band bands strip- streifen- bande- banda- tira- faixa- strisc- fasce pasm- pask- serit- лент- полос- 条带
    条 帯 스트립
frp+carbon: углепластик- углеволок- углетка- kohlenstoff- carbono carbonio carbon- cfrp cfk prfc cfs kohle- weglow-
    karbon- угле- углеродн- 碳 炭素 탄소
frp+glass: стеклопластик- стеклотка- glass gfrp gfk prfv glas- verre vidrio vidro vetro szklan- cam стекл- 玻璃 ガラス
    유리
frp+aramid: aramid- afrp kevlar арамид- 芳纶 アラミド 아라미드
frp+basalt: basalt- bfrp bazalt- базальт- 玄武岩 バサルト 현무암
ply: plys strate- sloy 枚 매 겹수 层数 ply plies layer- lage lagen- schicht- couche- pli plis capa capas camada-
    strato strati warstw- kat katman- tabaka- слой слоя слоев слои 层 層 積層 겹 층 적층 매수
concrete: horm 混凝 concrete- conc beton- hormigon- concreto- betao calcestruzz- cls бетон- 混凝土 砼 コンクリート
    콘크리트
block: призменн- block- prism- substrate- bloc blocs bloque- bloco- blocco blok- блок- призм- 试块 块 ブロック 블록
cube: cube- cubic- cubique- cubo- wurfel- kostk- kup куб- кубиков- 立方体 立方 입방체 큐브
cylinder: cylind- cyl zylind- cilindr- walc- silindir- цилиндр- 圆柱体 円柱 원주형 실린더
beam: bauteil- member- unterzug- poutrelle- 桁 거더 beam- girder- balken- trager- poutre- viga- trave travi belk-
    kiris- балк- балок 梁 はり 보
web: web steg- ame alma anima srodnik- govde- ребр- стенк- 腹板 ウェブ 복부
flange: flange- flansch- gurt- ala mesa polk- tabla полк- 翼缘 フランジ 플랜지
steel: rft rebars betonstahl- ferraillage- fierro fierros ferro ferri tondin- wkladk- 異形 steel- rebar- stahl-
    bewehrung- acier- armature- acero- armadura- aco acciaio armatura stal stali zbrojeni- celik- donati- арматур-
    стал- 钢筋 钢 配筋 筋 鉄筋 철근
reinforcement: армировани- reinforcement- reinforcing reinforced reinf refuerzo- reforco-
steel+tension: 纵筋 主筋 주근 주철근 langsbewehrung-
frp+bar: 复材筋
bar: 根 bar bars rod- stab stabe staben barre- barra- varilla- pret- cubu- стерж- 筋材 ロッド 바 봉
stirrup: 帯筋 stirrup- link- bugel- etrier- cadre- estribo- cerco- staff- strzemi- etriye- хомут- 箍筋 配箍 あばら筋
    帯鉄筋 せん断補強筋 せん断補強鉄筋 スターラップ 스터럽 전단철근 전단보강근 늑근
leg: leg- schnittig- brin- rama- ramo- bracci ciet- kollu 肢
adhesive: 胶层 接着層 adhesiv- adhesif- epox- resin- glue kleber- klebstoff- colle adesivo- klej- yapistirici- клея
    клей 胶 接着剤 樹脂 접착제 에폭시
groove: groove- slit- nut schlitz- rainure- engravure- ranura- entalhe- scanalatur- bruzd- oluk- паз паза 槽 溝 홈
cover: cover deckung- enrobage- recubrimiento- cobrimento- recobrimento- copriferro otulin- paspayi защитн- 保护层
    かぶり 피복
anchor: anchor- verankerung- ancrage- anclaje- ancorag- zakotwieni- ankraj- анкер- 锚固 定着 정착
bond: klebeflache- scellement contact development pullout arranque arrancamento arrachement auszug- auszieh-
    sfilamento wyrywa- выдерг- вырыв- 拉拔 引抜 인발 bond- glued verbund- klebe- verklebung- collage collee adherenc-
    adherid- adhesion pegad- colagem colad- aderenc- aderenz- incollaggi- incollat- przyczepnos- sklejeni-
    przyklejeni- zespoleni- yapis- aderans- приклей- приклеи- наклей- склеи- сцеплени- 粘结 黏结 粘贴 粘接 付着 接着
    貼付 부착
embedment: embed- einbinde- заделк- 埋置 埋深 埋込 묻힘 매입
"""

QUALITIES = """
ultimate: break highest greatest largest buyuk ultima ultimo bruchs fail ruina ultime zniszcz- разрушени- 破損 损坏
    极限状态 종국 최종 breaking collapse rup rot ultim- ult max maximum maximal- maxima maximo massim- peak failure
    failed bruch- hochst- versagen- ruine falla fallo rotura rottura collasso colapso crisi picco pico niszcz-
    zniszczeni- graniczn- maksymaln- maks maksimum gocme- kirilma- nihai разруш- предел- максимальн- макс несущ- 极限
    破坏 最大 峰值 破壊 終局 최대 극한 파괴
rupture: tearing torn ruptur- fracture- zerwani- kopma- разрыв- 断裂 拉断 破断 파단
tension: glown- растянут- tension- tensile longitudinal- bottom main zug- langs- untere- traction tendu- traccion
    tracao trazione tesa inferior- inferieur- rozciag- podluzn- doln- cekme- boyuna растя- продольн- нижн- 抗拉 受拉
    拉伸 纵向 引張 인장
tension+load: 拉力
compression: compr 轴心 compress- compression- comp top druck- obere- comprim- compresion superior- superieur- sciska-
    gorn- basinc- сжат- верхн- 抗压 受压 圧縮 압축
yield: ecoulement sinir- proof 降伏点 屈服点 yld yielding plastification plastificacion plastificacao cedimento akis
    текуч yield- streck- fliess- fluencia cedencia escoamento snervament- plastycznos- uplastyczni- akma текучест-
    屈服 降伏 항복
effective: полезн- effective- eff nutz- statische- wirksam- utile util efectiv- efetiv- efficace uzyteczn- efektywn-
    faydali etkili рабоч- эффективн- 有效 有効 유효
shear: kayma querkrafte cizalla- cizalladura- cisalh 抗剪 shear- schub- querkraft- scher- cisaillement- tranchant-
    cortante- corte cisalhamento- taglio scinani- tnac- kesme- срез- сдвиг- 剪 せん断 전단
transverse: transvers- quer- poprzeczn- enine поперечн-
flexure: изгибающ- flexur- bending biege- biegung- flexion flechissant flector flexao fletor flession- flettente
    zgina- egilme- изгиб- 弯 曲げ 휨
crack: cracked cracking fissuracao fissurazione 初裂 初期ひび割れ 초기균열 crack- riss- erstriss- fissur- fisur-
    agrietamiento- fessur- rysy rysuj- zarysowani- catla- трещин- 开裂 裂缝 ひび割れ 균열
share: resisted resistid- apport воспринимаем- aufgenommen- 承担 contribution- share carried anteil- traganteil-
    beitrag- contribuc- contribuic- aporte parcela contributo udzial- katki- вклад- 贡献 分担 負担 기여 분담
increase: added extra 增量 効果 效果 효과 increase- gain- enhancement improvement zuwachs- steigerung- augmentation
    increment- aumento- ganho przyrost- wzrost- artis- прирост- увеличени- 提高 増加 증가
total: total- tot overall both whole sum gesamt- beide- ambas ambos entramb- calkowit- laczn- suma toplam- общ- полн-
    суммарн- итого обеих 总 合计 全 総 合計 전체 총 합계
each: each per one je pro par chaque por cada ogni ciascun- jedn- tek одног- одной 每 单层 単層 当たり 당 한겹
face: seitig- face- side- seite- cote- cara- lado- lato lati facci- stron- yuz- сторон- 面 侧 側 면
point: jack- actuator- ram presse- verin- gato- atuador- martinett- silownik- домкрат- 千斤顶 point- punkt- punto-
    punti ponto- nokta- точк- точечн- 点 점
two: two double zwei- doppel- deux dos doble dois duas dupl- due doppi- dwu- podwojn- iki cift дву- двойн- 双 两 二 両
    이중
two+face: beidseitig- 双面 両面 양면
single: single einfach- einseitig- simple simples singol- pojedyncz- одно- 单 一 片 단일 일
three: three drei- trois tres tre troj- trzy- uc трех- 三 삼
four: four vier- quatre cuatro quatro quattro cztero- dort четырех- 四 사
lap: bindirme- uberlappung- sovrapposizion- zaklad- нахлест- 搭接 lap overlap recouvrement solape traslape
    sobreposicao
measured: dosw experimentaux experimentales meas measd versuchswert- messwert- obtained obtenu- obtenid- obtid-
    ottenut- uzyskan- deneysel- факт 试验值 實驗 实际 실측 оп exp expt exper- experiment- test tests tested testing
    measured observed actual obs recorded versuch- gemessen- mess- essai- mesur- ensayo- medid- ensaio- speriment-
    sper misurat- prova prove doswiadcz- eksperyment- badani- pomiar- zmierzon- deney- olculen опыт- эксп-
    эксперимент- экспериментальн- испытан- фактическ- 试验 实测 实验 実験 実測 試験 測定 실험 시험 측정
predicted: vorhergesagt- theorie theory teoria prognoz- previsto prevista previsao prevision- predicao prediccion-
    tahmini 推算 预估 산정식 pre pred predict- theor- theoretic- theoretisch- theorique- analytic- analytisch-
    analytique- prediction- simulation- theo th analy- anal ana model- modell- numeric- numerique- numerisch- fe fea
    fem mef mes simul- formula- equation- eq eqn code proposed expected vorhersage- prognos- prevu- previs- predich-
    predit- teor- teo analit- przewidyw- numeryczn- tahmin- теор- теоретич- teoretyczn- analitic- analityczn- прогноз-
    модел- мкэ 理论 预测 模拟 有限元 公式 规范 理論 解析 予測 算定 이론 해석 예측
calculated: calc- calculat- calcolat- calculad- berechnung- rechnerisch- obliczeni- hesaplanan cal comput- estimat-
    est berechn- rechn- estim- stimat- oblicz- obl hesap- расчет- расч вычисл- 计算 計算 推定 계산 산정
standard: aci fib cnr csa jsce tr55 isis aashto eurocode ec2 dafstb abaqus ansys atena сп снип
design: design bemessung- dimensionnement diseno projeto progetto projektow- tasarim- проектн- 设计 設計 설계
characteristic: characteristic- charakteristisch- caracteris- caratteristic- charakterystyczn- karakteristik specified
    target grade class klasse- classe- clase klasa sinif- нормативн- класс- 标准值 等级 基準 기준
nominal: nominal- nenn- номинальн- 名义 公称 공칭
mean: mean- average- avg ave av mittel mittelwert- mittler- mw durchschnitt- moyen- moy media medias medio medios
    promedio- prom med sredni- sr ortalama- ort средн- ср 平均 均值 평균 gemiddeld- medel- prumer- atlag- rata μεσος
deviation: dispersion- dispersao deviation- dev sd std stdev stddev cov cv variation- variance scatter median error
    abweichung- standardabweichung- stabw variationskoeffizient- streuung- ecart- desviacion- desv desvio- variac-
    deviazion- scarto variazion- odchyleni- odch zmiennos- sapma- varyasyon- отклонени- ско вариаци- 标准差 变异系数
    方差 偏差 変動係数 편차 변동계수
"""

LABELS = """
specimen: prufling- ornek- 试体 构件 部材 부재 공시체 specimen- spec sample- probe- probekorper- prufkorper-
    versuchskorper- eprouvette- echantillon- probeta- muestra- corpo corpos cp provete- amostra- provin- campion-
    probk- element- numune- eleman- образ- 试件 试样 試験体 供試体 실험체 시험체 시편
name: identif- nomenclatur- kennzeichn- sigle simbolo 代号 代碼 呼称 명칭 기호 号 name- id ident- label designation-
    notation mark bezeichnung- kennung nom repere designac- denominac- codigo nome sigla codice oznaczeni- nazwa
    symbol adi kodu марк- шифр- обозначени- наименовани- номер- 编号 名称 名 番号 記号 명 번호
study: study studies reference- ref refs author- researcher- source- paper publication quelle- autor- literatur-
    auteur- referenc- fuente- fonte- riferiment- zrodl- kaynak- yazar- arastirmaci- источник- автор- 文献 来源 作者
    出典 著者 문헌 연구자 저자
series: series serie- seria serii group- gruppe- grupo- gruppo grup- set batch сери- групп- 组 系列 シリーズ 그룹
    시리즈
mode: mode- pattern art modus modo- modalita mecanism- meccanism- sposob- postac- mechanizm- modu sekli bicim-
    характер- 模式 形态 形式 形態 モード 모드 형태 양상
type: type- typ kind tipo- tipolog- rodzaj- turu tipi тип- вид 类型 种类 種類 タイプ 종류 유형
scheme: disposic- disposizion- disposition arranjo 巻き方 scheme- configur- configuration- configurazion- konfigur-
    konfiguration- arrangement- anordnung- schema- esquema- uklad- duzen- схем- 方式 方案
method: method- technique- system- verfahren- technik- metod- tecnic- sistem- yontem- метод- способ 方法 工法 방법
    공법
material: material- werkstoff- materiau- malzeme- материал- 材料 재료
distance: 距 distan- entfernung- odleglos- mesafe- расстояни- 距离 距離 거리
support: 支点間 support- auflager- appui- apoyo- apoio- appoggi- podpor- mesnet- опор- 支座 支点 지점
end: estrem- extremit- extremo- end ends ende extrem- koniec конц- 端部 端 단부
preload: preload- sustained initial existing vorlast- vorbelast- precharge- precarga- precarico wstepn- onyukle-
    начальн- 初始 持载 预载 初期 사전 초기
centre: central centre center centr- mid midspan mittig- feldmitte milieu meio mezzeria srodk- orta середин- 跨中 中央
    중앙
clear: clear net netto netta neta licht- libre libera livre свету swietle 净 순
clear+spacing: gap- luck- зазор- przerw- 间隙 隙間 あき 净距
day: day days
note: note- remark- comment- anmerkung- bemerkung- hinweis- remarque- nota notas observac- osservazion- uwag- not
    notlar примечани- 注 备注 備考 비고 주
description: description- detail- beschreibung- descripcion descricao descrizione opis aciklama описани- 说明
control: guclendirilmemis- patron- testigo benchmark vergleichs- sahit 对比梁 基準試験体 標準 기준 표준시험체
    niewzmocnion- неусилен- control- ctrl unstrengthened unretrofitted virgin baseline unverstarkt- referenz- kontrol-
    temoin- testigo- patron контрольн- эталон- 对比 对照 未加固 基准 無補強 무보강
none: ninguno nessuno nenhuma neant 미보강 none nil without unwrapped ohne kein- sans aucun- sin ningun- sem nenhum-
    senza nessun- brak bez yok без нет 无 無 なし 없음 무
yes: yes ja oui si sim tak evet var да есть 有 是 あり 유 있음
wrap: sarili wrapped wrapping encamis- chemis- fasciat- incamiciat- cerchiat- umwicklung- oplot- обертыв- оборачив-
    缠绕 巻立 巻き 래핑 감쌈 wrap- jacket- umschliess- umwick- enveloppe- envol- avvolg- avvolgiment- envolviment-
    owini- sarg- sarma обойм- 包裹 包 巻 감싸기
full: envolvente- tamamen ceintur- 环包 环绕 entire ferme- fechad- chius- zamkniet- kapali кольцев- 全封闭 环形 全巻
    閉鎖型 폐쇄 obwodow- umlaufend- perimetral- encamisad- vollstandig- umschlossen- full fully complete- closed voll-
    geschlossen- complet- cerrad- peln- tam замкнут- 全包 封闭 全周 閉鎖 완전
continuous: continu- durchgehend- vollflachig- ciagl- surekli сплошн- 连续 满贴 전면 연속
lateral: laterais flanc- fianc- seitenflach- 両側面 두면 lateral- seitlich- boczn- yan боков- 侧面 侧贴 側面 측면
debonding: odspaja- odrywa- delaminacion- delaminazion- debonded detach- ablose- abplatz- verbundversagen- odklej-
    oderwani- отклеи- отслаив- 脱粘 脱黏 剥落 剝離 분리 debond- peel- delamin- ablosung- entkopplung- abschal- decoll-
    despeg- desprend- desprendimiento- descol- descolament- destac- distacc- odspoj- siyrilma- ayrilma-
    отсло- отрыв- 剥离 剥離 はく離
    박리 탈락
crushing: crushed druckbruch- 压坏 圧縮破壊 압축파괴 crush- ecrasement- aplastamiento- esmagamento- schiacciament-
    zmiazdz- ezilme- раздробл- смяти- 压碎 压溃 圧壊 압괴
separation: separation- ripoff
nsm: 内嵌 嵌贴 表层嵌 nsm nsmr eingeschlitzt- 嵌入 표면매립
_: 为 约为 均为
    continued contd continuacion seklinde ejes eksenden eksene gli between entre zwischen tra miedzy между arasi 間 间
    beim vom bis under during after upon reached attained sur dans pour lors avec para sobre nella nello alla allo sul
    sulla podczas sirasinda aninda от до из 时 時 における 用 所 后 used adopted outer external- externe- esterno
    extern- внешн- 外 외부 tasima stiffness 시 中心 equivalent- equivalente response outcome- summary performance
    behavio- state stage condition- general input- output- comportement comportamiento of the in at on to for with
    from and by all is are value- result- propert- parameter- data applied elastic- young- der des die im bei und du
    de la del della di do da dos das al en em na dla przy при для на по wert- ergebnis- elastizitat- resultat- valeur-
    valor- resultado- risultat- wartos- wynik- sprezystos- elastisite- deger- sonuc- значени- результат- упругост-
    granica grenze- limit- geometr- shaped shape formig- las los les dei degli nel nas aux au zu zum zur von den dem
    ile icin ve od przez 斜 carrying bearing 值 値 度 量 的 の さ 型 形 结果 結果 性能 参数 弹性 材 抗 受 耐 값 결과
    재 형 의 량
"""

LEXICON = QUANTITIES + PARTS + QUALITIES + LABELS
