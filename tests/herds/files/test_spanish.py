"""Files as a Spanish-speaking herdsman keeps them."""

from datetime import date

import pytest

from herds.files import read_herd, read_inbreeding, read_pedigree, read_prices, read_sires
from herds.files.columns import HERD, SIRES
from herds.files.discount_lists import read_discounts
from herds.files.standard_traits import standard_trait, standard_traits
from tests.herds.files.support import fault, workbook
from wording.language import speaking


def headings(table):
    return [(key, heading) for key, some in table.items() for heading in some.split("; ")]


@pytest.mark.parametrize(
    ("key", "heading"),
    headings(
        {
            "id": "Vaca; No. de vaca; N° Vaca; Nº de la vaca; Número de animal; ID del animal; Vaquilla",
            "ear_tag": "Arete; No. de arete; Arete electrónico",
            "registration": "Registro; Número de registro; ID oficial",
            "name": "Nombre; Nombre de la vaca; Nombre corto",
            "net_merit": "Mérito neto; MERITO_NETO; Mérito Neto ($); Mérito neto (dólares); NM$ dic 2025",
            "sire": "Padre; Papá; ID del padre; Registro del padre",
            "sire_naab": "Código NAAB del padre; Código del padre",
            "sire_name": "Nombre del padre; NombrePadre",
            "genomic_sire": "Padre genómico; Padre confirmado",
            "dam": "Madre; Registro de la madre",
            "dam_number": "No. de la madre; Arete de la madre",
            "mgs": "Abuelo materno; Padre de la madre",
            "mggs": "Bisabuelo materno",
            "sire_stack": "Padre x Abuelo materno",
            "birth_date": "Fecha de nacimiento; FECHANAC; Año de nacimiento; Nacimiento (dd/mm/aaaa)",
            "status": "Estado; Estatus reproductivo",
            "lactation": "Lactancia; No. de lactancia; Partos",
            "do_not_breed": "No inseminar",
            "locked_sire": "Toro fijado",
            "semen": "Tipo de semen",
            "carrier": "Recesivos; Haplotipos; Portadora de; Defectos genéticos",
            "efi": "Consanguinidad futura esperada",
            "genomic_efi": "Consanguinidad futura genómica",
            "pen": "Corral; Lote; No. de corral",
            "bred_on": "Fecha de inseminación; Último servicio; Fecha de la última inseminación; Fecha de IA",
            "service_sire": "Toro de servicio; Toro del último servicio; Inseminada con",
            None: "Madre del padre; Padre del padre; Mérito neto del padre; Abuelo paterno; Fecha de parto; "
            "Días en leche; No. de servicios; Raza del padre; Sire LA; Dam EL; Mérito neto (percentil)",
        }
    ),
)
def test_a_herds_headings(key, heading):
    assert next(iter(HERD.candidates([heading], settled=["id"])), None) == key


@pytest.mark.parametrize(
    ("key", "heading"),
    headings(
        {
            "id": "ID del toro",
            "naab": "Código NAAB; Código del toro; Código de semen",
            "name": "Toro; Nombre del toro; Semental",
            "price": "Precio; Precio por pajilla; Costo por dosis; Precio de lista; Precio del semen",
            "sexed_price": "Precio sexado; Precio del sexado; Precio del semen sexado",
            "reliability": "Confiabilidad; Confiabilidad del mérito neto",
            "stud": "Casa genética; Compañía",
            "calving_ease": "Facilidad de parto; Facilidad de parto del toro",
            "max_units": "Máximo de dosis; Dosis disponibles",
            "in_tank": "En termo; En el termo; Pajillas en el termo; Inventario",
            None: "Facilidad de parto de las hijas; Precio anterior; Confiabilidad de leche",
        }
    ),
)
def test_a_bull_lists_headings(key, heading):
    assert next(iter(SIRES.candidates([heading], settled=["id"])), None) == key


def test_a_herd_reads_as_its_english_twin(file):
    spanish = (
        "Lechería Los Álamos\n"
        "Arete;Mérito neto;Padre;Raza;Sexo;Nacimiento;Estado;Corral;Último servicio;Toro de servicio;"
        "Tipo de semen;No inseminar\n"
        "1;1.250,5;7JE1;Pardo Suizo;Hembra;14-ene-21;Preñada;3;martes, 6 de agosto de 2024;7JE9;Sexado;No\n"
        "2;300;Desconocido;Cruza;H;2 de dic. de 2020;VACÍA;4;;;semen de carne;Sí\n"
        "3;N/D;sin dato;Jersey;Vaca;abril 2019;seca;4;;;Convencional;FALSO\n"
        "4;5;#N/D;;;;Vendida;;;;;\n5;5;;;;;Muerta;;;;;\n6;5;;;;;Inseminada;;;;;\n7;5;;;Macho;;;;;;;\n"
        "Promedio;312\nTotal de vacas: 7\n"
    )
    english = (
        "Poplar Dairy\nid,nm,sire,breed,sex,born,status,pen,bred_on,service_sire,semen,dnb\n"
        "1,1250.5,7JE1,BS,F,2021-01-14,pregnant,3,2024-08-06,7JE9,sexed,no\n"
        "2,300,,XX,F,2020-12-02,open,4,,,beef,yes\n3,,,JE,F,2019-04,dry,4,,,conventional,no\n"
        "4,5,,,,,sold,,,,,\n5,5,,,,,dead,,,,,\n6,5,,,,,bred,,,,,\n"
    )
    reading = read_herd(file(spanish))
    assert reading.records == read_herd(file(english)).records
    assert (reading.records[0].bred_on, reading.records[0].pregnancy) == (date(2024, 8, 6), "pregnant")
    assert [warning.value for warning in reading.warnings] == ["Macho", "Promedio;312"]


def test_each_month_is_read_by_name_and_by_abbreviation(file):
    months = ["enero", "febrero", "marzo", "abril", "mayo", "junio", "julio", "agosto"]
    months += ["septiembre", "octubre", "noviembre", "diciembre"]
    days = [f"5 de {month} de 2020" for month in months] + [f"05-{month[:3].upper()}-20" for month in months]
    cows = read_herd(file("Vaca,Nació\n" + "".join(f"{n},{day}\n" for n, day in enumerate(days, 1)))).records
    assert [cow.birth_date for cow in cows] == [date(2020, month, 5) for month in range(1, 13)] * 2


@pytest.mark.parametrize(
    ("heading", "cell", "copies"),
    [
        ("Recesivos", "Portadora de JH1", {"JH1": 1}),
        ("Recesivos", "Libre de JH1 y JNS", {"JH1": 0, "JNS": 0}),
        ("Recesivos", "JH1 libre; JNS portadora", {"JH1": 0, "JNS": 1}),
        ("Recesivos", "No es portadora de HH1", {"HH1": 0}),
        ("Recesivos", "Deficiencia de colesterol", {"HCD": 1}),
        ("Recesivos", "Sin prueba", {}),
        ("Recesivos", "Ninguno", {}),
        ("JH1", "No portadora", {"JH1": 0}),
        ("JH1", "Afectada", {"JH1": 2}),
        ("Resultado JH1", "Positivo", {"JH1": 1}),
        ("Portadora de JH1", "Sí", {"JH1": 1}),
        ("Portadora de JH1", "S", {"JH1": 1}),
        ("Libre de JH1", "Sí", {"JH1": 0}),
    ],
)
def test_recessives(file, heading, cell, copies):
    reading = read_herd(file(f"Vaca,NM,{heading}\n1,5,{cell}\n"))
    assert (reading.records[0].recessives, reading.warnings) == (copies, ())


@pytest.mark.parametrize(
    "cell",
    ["Posible portadora de JH1", "PADRE PORTADOR", "JH1 no libre", "Portadora", "JH1 y JNS libre", "Sí"],
)
def test_a_doubtful_result_is_asked_about(file, cell):
    assert "--cell" in fault(read_herd, file(f"Vaca,NM,Recesivos\n1,5,{cell}\n")).message


def test_an_unused_column_of_kin_or_of_results_is_pointed_out(file):
    reading = read_herd(file("Vaca,NM,No. de la abuela,Laboratorio\n1,5,17,Portadora\n2,5,18,Libre\n"))
    assert [warning.message.partition(", such")[0].split(" hold ")[1] for warning in reading.warnings] == [
        "animal IDs",
        "carrier results",
    ]


def test_the_sheets_of_one_workbook(file):
    book = file(
        workbook(
            {
                "Hato": [["Número", "Mérito neto"], [17, 100]],
                "Toros": [
                    ["Código", "Nombre", "Mérito neto", "Precio", "Estado"],
                    ["7JE1", "Roble", 500, "Consultar", "Activo"],
                ],
                "Precios": [["Toro", "Precio por dosis", "Tipo de semen"], ["7JE1", "$40 dlls", "sexado"]],
                "Pedigrí": [["Animal", "Padre", "Madre"], ["7JE1", "7JE0", "Desconocida"]],
                "Descuentos": [["Casa genética", "A partir de", "Descuento (%)"], ["Select", 50, 10]],
            }
        ),
        "lechería.xlsx",
    )
    assert [(cow.id, cow.net_merit) for cow in read_herd(book).records] == [("17", 100)]
    (bull,) = read_sires(book).records
    assert (bull.id, bull.name, bull.price, bull.status) == ("7JE1", "Roble", None, "A")
    assert [(price.id, price.price) for price in read_prices(book).records] == [("7JE1:sexed", 40)]
    (pedigree,) = read_pedigree(book).records
    assert (pedigree.ids, pedigree.sires, pedigree.dams) == (["7JE1"], ["7JE0"], [""])
    assert [(tier.stud, tier.percent) for tier in read_discounts(book).records] == [("Select", 10)]


@pytest.mark.parametrize(
    "content",
    [
        "Vaca,Toro,Consanguinidad (%)\n1,A,6.25\n1,B,3\n",
        "Vaca,Toro,Consanguinidad fracción\n1,A,0.0625\n1,B,0.03\n",
        "Vaca,Toro,Parentesco\n1,A,0.125\n1,B,0.06\n",
        "Vaca,Nombre,A,B,Promedio\n1,Rosa,6.25,3,4.6\n",
        "Toro,1\nA,6.25\nB,3\n",
    ],
)
def test_inbreeding_tables(file, content):
    table = read_inbreeding(file(content)).records
    assert (table.cows, table.sires, table.percent.tolist()) == (["1"], ["A", "B"], [[6.25, 3]])


def test_a_trait_goes_by_the_name_that_spanish_pages_give_it():
    with speaking("es"):
        names = [str(trait.name) for trait in standard_traits()]
    assert "Estatura" in names
    assert list(map(standard_trait, names)) == standard_traits()
