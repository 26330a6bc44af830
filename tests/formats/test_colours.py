"""Reading colourings and schedules."""

import numpy as np
import pytest

from switchbound.formats import attribute_colours, read_colours, read_schedule
from switchbound.model.graph import Graph
from switchbound.support.errors import InputError

PEOPLE = Graph.from_pairs(["Ann Lee", "Bo", 7], [(0, 1), (1, 2)])


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "f").write_bytes(text.encode(encoding))
        return tmp_path / "f"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "Ann Lee,0\nBo,1\n7,0",
        '7 0\n"Ann Lee" 0\nBo 1\nBo 1.0',
        "Our club\n\nwho;team\r\nAnn Lee;black\r\nBo;White\r\n7;BLACK",
        "colour\tnode\n-1\tAnn Lee\n1\tBo\n-1\t7",
        "9,Ann Lee\n10,Bo\n9,7",
        ",node,age,color\n0,Ann Lee,30,false\n1,Bo,31,True\n2,7,32,false",
        "Ann Lee,#000000\nBo,#ffffff\n7,#000000",
    ],
)
def test_spellings_of_one_colouring(file, text, encoding):
    colours = read_colours(file(text, encoding), PEOPLE)
    assert colours.dtype == np.int8
    assert colours.tolist() == [0, 1, 0]


def test_zero_and_one_are_themselves(file):
    assert read_colours(file("Ann Lee,1\nBo,1\n7,1"), PEOPLE).tolist() == [1, 1, 1]
    pair = Graph.from_pairs([0, 1], [(0, 1)])
    assert read_colours(file("0 1\n1 1"), pair).tolist() == [1, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ann Lee,0\nBo,1", "node 7 has no colour"),
        ("Ann Lee,a\nBo,NA\n7,a", "line 2: node 'Bo' has no colour"),
        ("Cy,0\nAnn Lee,0\nBo,1\n7,0", "line 1: node 'Cy' is not in the graph"),
        ("Ann Lee,0\nBo,1\n7,0\nBo,0", "line 4: node 'Bo' has colour '0', but '1' in line 2"),
        ("Ann Lee,0\nBo,1\n7,2", "line 3: node 7 has a third colour, '2'"),
        ("Ann Lee,a\nBo,A\n7,a", "one colour or two"),
        ("Ann Lee 0\nBo 1\n7 0", "line 1: .* quote labels"),
        ("Ann Lee,0\nBo\n7,0", "line 2: expected a node and its colour"),
        ("", "no colours"),
    ],
)
def test_bad_colourings(file, text, message):
    with pytest.raises(InputError, match=message):
        read_colours(file(text), PEOPLE)


def test_another_spelling_of_an_accent(file):
    assert read_colours(file("Zoe\u0308,1"), Graph.from_pairs(["Zo\xeb"], [])).tolist() == [1]


def test_attributes():
    attributes = {"club": ["Officer", "Mr. Hi", "Officer"], "age": [1, 2, 3], "x": [1, None, 0]}
    graph = Graph.from_pairs("abc", [], attributes=attributes)
    assert attribute_colours(graph, "Club").tolist() == [1, 0, 1]
    for name, message in (("age", "third"), ("x", "'b' has no colour"), ("y", "'club', 'age'")):
        with pytest.raises(InputError, match=message):
            attribute_colours(graph, name)


@pytest.mark.parametrize(
    "text",
    ["Bo\nAnn Lee\n\n# again\n7\n", 'node\nBo\n"Ann Lee"\n7', "Bo, Ann Lee, 7", 'Bo "Ann Lee" 7'],
)
def test_schedules(file, text):
    assert read_schedule(file(text), PEOPLE) == [1, 0, 2]


def test_short_and_bad_schedules(file):
    assert read_schedule(file(""), PEOPLE) == []
    assert read_schedule(file("Ann Lee"), PEOPLE) == [0]
    with pytest.raises(InputError, match="line 2: node 'Cy' is not in the graph"):
        read_schedule(file("Bo\nCy"), PEOPLE)
    with pytest.raises(InputError, match="one node or 2"):
        read_schedule(file("a b"), Graph.from_pairs(["a", "b", "a b"], []))
