"""The kinds of odor source in Table 3.2 of JICA's textbook, and the Japan Standard Industrial Classification."""

from django.utils.functional import lazy
from django_stubs_ext import StrOrPromise

from apps.core.text import local
from odorcalc.text import Text, text

GROUPS: dict[str, Text] = {
    "livestock": text("畜産農業", "Livestock"),
    "feed": text("飼料・肥料製造工場", "Feed and fertilizer"),
    "food": text("食料品製造工場", "Food processing"),
    "chemical": text("化学工場", "Chemicals"),
    "manufacturing": text("その他の製造工場", "Other manufacturing"),
    "services": text("サービス業・その他", "Services and others"),
}
_KINDS = {
    "livestock": {
        "pig-farm": text("養豚業", "Pig farm"),
        "cattle-farm": text("養牛業", "Cattle farm"),
        "poultry-farm": text("養鶏業", "Poultry farm"),
        "other-farm": text("その他の畜産農業", "Other farm"),
    },
    "feed": {
        "fertilizer": text("複合肥料製造工場", "Compound fertilizer"),
        "fishmeal": text("魚腸骨処理場（魚粉製造）", "Fish offal and fishmeal"),
        "rendering": text("獣骨処理場（化製場）", "Animal bones and rendering"),
        "manure-drying": text("鶏ふん乾燥場", "Poultry manure drying"),
        "other-feed": text("その他の飼料・肥料製造工場", "Other feed or fertilizer"),
    },
    "food": {
        "coffee": text("コーヒー製造工場", "Coffee"),
        "meat": text("畜産食料品製造工場", "Meat and dairy products"),
        "seafood": text("水産食料品製造工場", "Seafood products"),
        "starch": text("でん粉製造工場", "Starch"),
        "other-food": text("その他の食料品製造工場", "Other food"),
    },
    "chemical": {
        "refinery": text("石油精製工場", "Oil refinery"),
        "pulp": text("パルプ製造工場", "Pulp"),
        "rayon": text("レーヨン製造工場", "Rayon"),
        "petrochemical": text("石油化学系基礎製品製造工場", "Basic petrochemicals"),
        "printing-ink": text("印刷インキ製造工場", "Printing ink"),
        "pharmaceutical": text("医薬品製造工場", "Pharmaceuticals"),
        "frp": text("FRP製品製造工場", "Reinforced plastics"),
        "other-chemical": text("その他の化学工場", "Other chemicals"),
    },
    "manufacturing": {
        "textile": text("繊維工場", "Textiles"),
        "leather": text("なめし革・皮革製品製造工場", "Leather"),
        "foundry": text("鋳物製造工場", "Foundry"),
        "steel": text("製鉄工場", "Iron and steel"),
        "printing": text("印刷工場", "Printing"),
        "painting": text("塗装工場", "Painting"),
        "machinery": text("機械製造工場", "Machinery"),
        "other-manufacturing": text("その他の製造工場", "Other manufacturing"),
    },
    "services": {
        "waste-disposal": text("廃棄物処理場", "Waste disposal"),
        "sewage": text("下水処理場", "Sewage works"),
        "night-soil": text("し尿処理場", "Night-soil works"),
        "carcass": text("死亡獣畜取扱場", "Carcass disposal"),
        "hospital": text("病院・診療所", "Hospital or clinic"),
        "restaurant": text("飲食店", "Restaurant"),
        "waste-collection": text("ごみ集積場", "Waste collection yard"),
        "other": text("その他", "Other"),
    },
}
INDUSTRIES: dict[str, Text] = {key: name for kinds in _KINDS.values() for key, name in kinds.items()}
GROUP_OF: dict[str, str] = {key: group for group, kinds in _KINDS.items() for key in kinds}

# Each major group's code, its official name, and our translation.
_JSIC = """
01 農業 Agriculture
02 林業 Forestry
03 漁業（水産養殖業を除く） Fisheries
04 水産養殖業 Aquaculture
05 鉱業，採石業，砂利採取業 Mining and quarrying
06 総合工事業 General construction
07 職別工事業（設備工事業を除く） Specialist construction
08 設備工事業 Equipment installation
09 食料品製造業 Food
10 飲料・たばこ・飼料製造業 Beverages, tobacco and feed
11 繊維工業 Textiles
12 木材・木製品製造業（家具を除く） Lumber and wood products
13 家具・装備品製造業 Furniture and fixtures
14 パルプ・紙・紙加工品製造業 Pulp and paper
15 印刷・同関連業 Printing
16 化学工業 Chemicals
17 石油製品・石炭製品製造業 Petroleum and coal products
18 プラスチック製品製造業（別掲を除く） Plastic products
19 ゴム製品製造業 Rubber products
20 なめし革・同製品・毛皮製造業 Leather and fur
21 窯業・土石製品製造業 Ceramic, stone and clay products
22 鉄鋼業 Iron and steel
23 非鉄金属製造業 Nonferrous metals
24 金属製品製造業 Metal products
25 はん用機械器具製造業 General-purpose machinery
26 生産用機械器具製造業 Production machinery
27 業務用機械器具製造業 Business machinery
28 電子部品・デバイス・電子回路製造業 Electronic parts and circuits
29 電気機械器具製造業 Electrical machinery
30 情報通信機械器具製造業 Information and communication equipment
31 輸送用機械器具製造業 Transport equipment
32 その他の製造業 Other manufacturing
33 電気業 Electricity
34 ガス業 Gas
35 熱供給業 Heat supply
36 水道業 Water and sewerage
37 通信業 Communications
38 放送業 Broadcasting
39 情報サービス業 Information services
40 インターネット附随サービス業 Internet services
41 映像・音声・文字情報制作業 Video, sound and publishing
42 鉄道業 Railways
43 道路旅客運送業 Road passenger transport
44 道路貨物運送業 Road freight
45 水運業 Water transport
46 航空運輸業 Air transport
47 倉庫業 Warehousing
48 運輸に附帯するサービス業 Services to transport
49 郵便業（信書便事業を含む） Postal services
50 各種商品卸売業 General wholesale
51 繊維・衣服等卸売業 Wholesale of textiles and clothing
52 飲食料品卸売業 Wholesale of food and drink
53 建築材料，鉱物・金属材料等卸売業 Wholesale of building materials, minerals and metals
54 機械器具卸売業 Wholesale of machinery
55 その他の卸売業 Other wholesale
56 各種商品小売業 General retail
57 織物・衣服・身の回り品小売業 Retail of clothing and accessories
58 飲食料品小売業 Retail of food and drink
59 機械器具小売業 Retail of machinery
60 その他の小売業 Other retail
61 無店舗小売業 Retail without shops
62 銀行業 Banking
63 協同組織金融業 Cooperative finance
64 貸金業，クレジットカード業等非預金信用機関 Lending and credit cards
65 金融商品取引業，商品先物取引業 Securities and futures
66 補助的金融業等 Auxiliary finance
67 保険業（保険媒介代理業，保険サービス業を含む） Insurance
68 不動産取引業 Real estate agencies
69 不動産賃貸業・管理業 Real estate leasing and management
70 物品賃貸業 Rental of goods
71 学術・開発研究機関 Research institutes
72 専門サービス業（他に分類されないもの） Other professional services
73 広告業 Advertising
74 技術サービス業（他に分類されないもの） Other technical services
75 宿泊業 Accommodation
76 飲食店 Eating and drinking places
77 持ち帰り・配達飲食サービス業 Take-away and delivered food
78 洗濯・理容・美容・浴場業 Laundry, hairdressing and baths
79 その他の生活関連サービス業 Other personal services
80 娯楽業 Amusement
81 学校教育 Schools
82 その他の教育・学習支援業 Other education
83 医療業 Medical services
84 保健衛生 Public health
85 社会保険・社会福祉・介護事業 Social insurance, welfare and care
86 郵便局 Post offices
87 協同組合（他に分類されないもの） Other cooperatives
88 廃棄物処理業 Waste disposal
89 自動車整備業 Automobile maintenance
90 機械等修理業（別掲を除く） Repair of machinery
91 職業紹介・労働者派遣業 Employment services
92 その他の事業サービス業 Other business services
93 政治・経済・文化団体 Political, business and cultural bodies
94 宗教 Religion
95 その他のサービス業 Other services
96 外国公務 Foreign government
97 国家公務 National government
98 地方公務 Local government
99 分類不能の産業 Not classifiable
"""
JSIC_MAJOR_GROUPS: dict[str, Text] = {
    code: text(f"{code} {ja}", f"{code} {en}")
    for code, ja, en in (line.split(" ", 2) for line in _JSIC.strip().splitlines())
}

_local = lazy(local, str)


def industry_choices() -> list[tuple[StrOrPromise, list[tuple[str, StrOrPromise]]]]:
    return [
        (_local(GROUPS[group]), [(key, _local(name)) for key, name in kinds.items()]) for group, kinds in _KINDS.items()
    ]


def jsic_choices() -> list[tuple[str, StrOrPromise]]:
    return [(code, _local(name)) for code, name in JSIC_MAJOR_GROUPS.items()]
