"""What the names of columns say about them."""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations

_ENDS = (
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("endnodes1", "endnodes2"),  # Matlab's table of edges
    ("level0", "level1"),  # a matrix that pandas has stacked
)
_LETTERED_ENDS = (("u", "v"), ("i", "j"))
_LIKELY_ENDS = (
    ("start", "end"),
    ("head", "tail"),
    ("parent", "child"),
    ("subject", "object"),
    *_LETTERED_ENDS,
)
_FILLER = re.compile(r"(?:nodes?|vertex|id|name|label|escaped)+$|^(?:node|vertex|id)(?=..)")
_AFFIXES = re.compile(r"^id|s?(?:id|idx|index|no|name|number)?[12]?$")
_LONGEST_NAME = 40  # of a column; the search for _FILLER is quadratic
_MOST_COLUMNS = 100  # among which to look for a pair

NODE_COLUMNS = ("node", "nodeescaped", "nodeid", "vertex", "name", "id", "label")
COLOUR_COLUMNS = ("colour", "color", "colours", "colors", "state", "opinion")
NODE_NAME = re.compile(
    r"(?:nodes?|vertex|id|name|user|person|friend|follower|followee|neighbou?r|actor|author"
    r"|gene|protein|item|member|character|partner)(?:id|name)?[12ab]?"
)
INDEX_NAME = re.compile(r"|unnamed\d*|index|rowid|rownames?")
TIME_NAME = re.compile(r"t|ts|time|timestamp|date|year|day|step|round|layer")
VALUE_NAME = re.compile(r"(?:edge)?weights?|w|n|value|count|freq|frequency")
YES_OR_NO_NAME = re.compile(r"(?:is|has|are)?(?:connected|adjacent|linked|edge|link|tie)|exists")
EDGE_NAME = re.compile(
    r"|unnamed\d*|(?:edge)?(?:id|index|key|label|type|weights?)|w|value|count|score|rating|sign"
    r"|cost|length|distance|capacity|time|timestamp|date|year|colou?r|relation|interaction|notes?"
    r"|freq|frequency"
)
NEIGHBOURS_NAME = re.compile(
    r"neighbou?rs|nbrs|adj|adjacent|adjacency|adjlist|friends|targets|connections"
    r"|(?:neighbou?r|nbr|friend|target)1"
)

# The names of R, Matlab, Excel, polars and Spark for columns that were given none.
_NUMBERED = re.compile(r"(v|x|var|col|column|c|field|)(\d{1,7})")

# Each line is one kind of thing. Two columns of different kinds have separate nodes.
_KINDS = """
user customer person people author actor student member voter reviewer employee director player
item product article paper publication document doc page book
movie film title anime song track album game recipe
club group team company firm board organisation organization institution committee
event meeting course class project repo repository bill
tag topic word term keyword category genre skill ingredient
business venue location place site store shop restaurant
artist
plant host
pollinator parasite animal insect species
drug compound
disease
gene protein
""".strip().splitlines()
_KIND_OF = {name: kind for kind, line in enumerate(_KINDS) for name in line.split()}
_ROLE = re.compile(
    r"follow|friend|neighbo|parent|child|manager|cit|ref|call|send|receiv|trust|other|partner"
    r"|node|vertex|from|to$|source|target|src|dst|start|end|head|tail|reply|retweet|mention"
)


def plain_name(field: str) -> str:
    """A column's name in lower case, without spaces and punctuation."""
    return "".join(filter(str.isalnum, field.casefold()))


def named_ends(names: Iterable[object]) -> tuple[int, int] | None:
    """The columns with names that only a header has, such as source and target."""
    plain = [plain_name(str(name)) for name in names]
    return _pair(plain, _ENDS) or _pair([_FILLER.sub("", x[:_LONGEST_NAME]) for x in plain], _ENDS)


def likely_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns with names that nodes might have too, such as head and tail."""
    return _pair([plain_name(name) for name in names], _LIKELY_ENDS)


def lettered_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns i and j, or u and v."""
    return _pair([plain_name(name) for name in names], _LETTERED_ENDS)


def _pair(names: list[str], pairs: Sequence[tuple[str, str]]) -> tuple[int, int] | None:
    for one, other in pairs:
        if names.count(one) == names.count(other) == 1:
            return names.index(one), names.index(other)
    return None


def possible_ends(names: Sequence[str]) -> list[int]:
    """The columns that are not named as an index, a weight or other data of an edge."""
    return [i for i, name in enumerate(names) if not EDGE_NAME.fullmatch(plain_name(name))]


def are_node_names(names: Sequence[str]) -> bool:
    """Whether these are two names such as ``person`` and ``friend``."""
    return len(names) == 2 and all(NODE_NAME.fullmatch(plain_name(name)) for name in names)


def guessed_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that are left, or are named as a pair, once weights and such are out."""
    plain = [plain_name(name) for name in names]
    named = [i for i, name in enumerate(names) if name]
    if len(named) == 2 and not {"weight", "value", "count"}.intersection(plain):
        return named[0], named[1]
    left = possible_ends(names)
    if len(left) == 2:
        return left[0], left[1]
    matched = [pair for pair in combinations(left[:_MOST_COLUMNS], 2) if _match(plain, *pair)]
    if len(matched) == 1:
        return matched[0]
    nodes = [i for i in left if NODE_NAME.fullmatch(plain[i])]
    return likely_ends(names) or ((nodes[0], nodes[1]) if len(nodes) == 2 else None)


def _match(plain: list[str], i: int, j: int) -> bool:
    """Whether two names are as ``gene1`` and ``gene2``, with no ``gene3`` beside them."""
    one, other = plain[i], plain[j]
    stem = one[:-1]
    if other[:-1] != stem:
        return False
    endings = {one[-1], other[-1]}
    if endings == {"1", "2"}:
        return f"{stem}3" not in plain
    return endings == {"a", "b"} and (not stem or f"{stem}c" not in plain)


def numbered_columns(names: Sequence[str]) -> list[int] | None:
    """The columns after any index, if a tool has only numbered them: ``0,1`` or ``V1,V2``."""
    plain = [plain_name(name) for name in names]
    columns = [i for i, name in enumerate(plain) if not INDEX_NAME.fullmatch(name)]
    first = _NUMBERED.fullmatch(plain[columns[0]]) if len(columns) > 1 else None
    if first is None:
        return None
    stem = first[1]
    start = int(first[2])
    if not stem and not all(names[i].isdecimal() for i in columns):
        return None
    if start not in ((0, 1) if stem else (0,)):
        return None
    counted = all(plain[i] == f"{stem}{number}" for number, i in enumerate(columns, start))
    return columns if counted else None


def may_be_two_kinds(one: str, other: str) -> bool:
    """Whether two columns are not named as the two roles in an edge, or as one thing twice."""
    stems = _stem(one), _stem(other)
    kinds = [_kind(stem) for stem in stems]
    if None not in kinds:
        return kinds[0] != kinds[1]
    if likely_ends([one, other]) or any(_ROLE.search(stem) for stem in stems):
        return False
    return not (stems[0][:-1] == stems[1][:-1] or stems[0] in stems[1] or stems[1] in stems[0])


def are_two_kinds(one: str, other: str, *, with_loops: bool) -> bool:
    """Whether two such columns seem to number different things, as ``user_id`` and ``item_id`` do.

    ``with_loops`` says that some row has one label in both. That is common where two sets are
    numbered apart and rare in a graph, so it lets the names be less familiar.
    """
    familiar = [_kind(_stem(name)) is not None for name in (one, other)]
    numbered = all(plain_name(name).endswith("id") for name in (one, other))
    return all(familiar) or (with_loops and (numbered or any(familiar)))


def _stem(name: str) -> str:
    return _AFFIXES.sub("", plain_name(name)[:_LONGEST_NAME])


def _kind(stem: str) -> int | None:
    return _KIND_OF.get(stem, _KIND_OF.get(stem + "s"))
