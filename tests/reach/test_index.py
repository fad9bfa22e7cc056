import io
import itertools
import json
import pickle
import zipfile
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import closure_of, digraph, random_dags, small_dags, to_dag

import dilworth as dw
from dilworth.chains.links import place
from dilworth.reach.chain import index_chains
from dilworth.reach.methods import INDEXES, SCHEMES, name_of

MIXED = ["a", 7, "7", 2.5, ("x", (1, None)), b"\xff", frozenset({1, "b"}), 10**30, "é\ud800"]
STORED = Path(__file__).parent / "format_1"


def path_of(size):
    return dw.Graph.from_edges(np.column_stack([np.arange(size - 1), np.arange(1, size)]))


def assert_answers(index, graph):
    reach = closure_of(graph)
    pairs = list(itertools.product(graph, repeat=2))
    answers = index.reaches_many([u for u, _ in pairs], [v for _, v in pairs])
    assert answers.dtype == bool
    assert answers.tolist() == [u == v or v in reach[u] for u, v in pairs]
    assert [index.reaches(*pair) for pair in pairs[:30]] == answers[:30].tolist()
    assert {u: index.descendants(u) for u in graph} == reach


@pytest.mark.parametrize("method", INDEXES)
def test_every_index_matches_networkx(method):
    for graph in [*small_dags(), *random_dags(40, 140)]:
        assert_answers(dw.reachability_index(graph, method), graph)


@pytest.mark.parametrize("method", INDEXES)
@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=14))
def test_cycles_are_accepted(method, pairs):
    graph = nx.DiGraph(pairs)
    assert_answers(dw.reachability_index(graph, method), graph)


def test_bfl_is_right_where_vertices_share_filter_bits():
    g = dw.Graph.from_edges(np.sort(np.random.default_rng(1).integers(6000, size=(24000, 2))))
    sources, targets = np.random.default_rng(2).choice(list(g.nodes), size=(2, 100_000))
    bfl, bitset = (
        dw.reachability_index(g, m).reaches_many(sources, targets) for m in ("bfl", "bitset")
    )
    assert np.array_equal(bfl, bitset)
    assert 1000 < bfl.sum() < 50_000


def test_algorithm_7_needs_the_own_cell_filled_last():
    a, b, c, d = range(4)
    dag, ranked = to_dag(digraph(4, [(a, b), (b, c), (b, d)]))
    placement = place(np.array([b, c, -1, -1], np.int32))
    chain, position = placement[:2]

    printed = np.full((4, 2), 99)
    printed[range(4), chain] = position
    for v in reversed(range(4)):
        for target in sorted(ranked.succ[v]):
            if position[target] < printed[v, chain[target]]:
                printed[v] = np.minimum(printed[v], printed[target])
    assert printed[a, chain[d]] > position[d]  # as printed, a cannot reach d

    index, keep = index_chains(dag, placement)
    assert index.query(np.array([a], np.int32), np.array([d], np.int32))[0]
    assert keep.all()


@pytest.mark.parametrize(("size", "cell"), [(255, 1), (256, 2), (65535, 2), (65536, 4)])
def test_the_chain_index_has_the_narrowest_cells_that_fit(size, cell):
    index = dw.reachability_index(dw.Graph.from_edges(list(path_of(size).edges), [-1]), "chain")
    assert index._scheme.lowest.itemsize == cell
    last = size - 1
    assert index.reaches_many([0, last, -1, last], [last, last - 1, last, -1]).tolist() == [
        1,
        0,
        0,
        0,
    ]


def test_auto_picks_from_the_graph_and_the_budget(monkeypatch):
    wide = dw.Graph.from_edges([(0, v) for v in range(1, 20_000)])
    assert name_of(dw.reachability_index(path_of(100))._scheme) == "bitset"
    assert name_of(dw.reachability_index(path_of(20_000))._scheme) == "chain"
    assert name_of(dw.reachability_index(wide)._scheme) == "bitset"
    monkeypatch.setenv("DILWORTH_MEMORY", "2M")
    assert name_of(dw.reachability_index(wide)._scheme) == "bfl"
    for method in ("bitset", "chain"):
        with pytest.raises(dw.LimitError, match=r"needs \d+.* MiB.*use method='auto'"):
            dw.reachability_index(wide, method)


@pytest.mark.parametrize("stranger", [-1, 3, 10**12, "1", None, (1,), [1]])
@pytest.mark.parametrize("scale", [1, 10**9])
def test_an_unknown_vertex_is_named(stranger, scale):
    index = dw.reachability_index(dw.Graph.from_edges(np.array([[0, 1], [1, 2]]) * scale))
    calls = [
        lambda: index.reaches(0, stranger),
        lambda: index.descendants(stranger),
        lambda: index.reaches_many([0, 0], [0, stranger]),
    ]
    if isinstance(stranger, int):
        calls.append(lambda: index.reaches_many(np.array([0, stranger]), np.array([0, 0])))
    for call in calls:
        with pytest.raises(dw.InputError) as caught:
            call()
        assert f"{stranger!r} is not a vertex" in str(caught.value)


def test_batches_must_match_in_length():
    with pytest.raises(dw.InputError, match="2 sources but 1 targets"):
        dw.reachability_index(path_of(3)).reaches_many([0, 1], [2])


@pytest.mark.parametrize("method", SCHEMES)
def test_an_index_survives_saving_and_pickling(method, tmp_path):
    cyclic = nx.DiGraph([*itertools.pairwise(MIXED), (MIXED[3], MIXED[1])])
    for graph in [nx.DiGraph(), cyclic, *random_dags(3)]:
        index = dw.reachability_index(graph, method)
        assert_answers(index, graph)
        index.save(tmp_path / "index")
        for copy in (dw.load_index(tmp_path / "index"), pickle.loads(pickle.dumps(index))):
            assert_answers(copy, graph)
            assert copy.nbytes == index.nbytes


@pytest.mark.parametrize("file", sorted(STORED.glob("*.idx")), ids=lambda file: file.stem)
def test_an_index_saved_in_format_1_still_opens(file):
    edges = json.loads((STORED / "edges.json").read_text())
    name = int if file.stem.endswith("integers") else str
    assert_answers(dw.load_index(file), nx.DiGraph((name(u), name(v)) for u, v in edges))


def test_a_label_that_cannot_be_saved_leaves_the_old_file(tmp_path):
    (tmp_path / "index").write_text("old")
    with pytest.raises(dw.InputError, match="cannot save the label"):
        dw.reachability_index(nx.DiGraph([(object(), 1)])).save(tmp_path / "index")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.fixture
def saved(tmp_path):
    dw.reachability_index(path_of(40), "chain").save(tmp_path / "index")
    return tmp_path / "index"


def test_a_cut_off_or_altered_file_never_gives_a_wrong_answer(saved):
    whole = saved.read_bytes()
    for end in range(0, len(whole), 23):
        saved.write_bytes(whole[:end])
        with pytest.raises(dw.InputError, match=r"cut off|not an index"):
            dw.load_index(saved)
    for place_ in range(0, len(whole), 7):
        saved.write_bytes(whole[:place_] + bytes([whole[place_] ^ 0x55]) + whole[place_ + 1 :])
        try:
            index = dw.load_index(saved)
        except (dw.InputError, dw.LimitError):
            continue
        assert index.descendants(20) == set(range(21, 40))


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=True)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("member", "content", "message"),
    [
        ("header.json", '{"format": "dilworth-index", "version": 2, "method": "chain"}', "newer"),
        ("header.json", '{"format": "other"}', "not an index"),
        ("index/chain.npy", npy(np.full(40, 9, np.int32)), "do not fit"),
        ("rank.npy", npy(np.array([print] * 40, dtype=object)), "damaged"),
    ],
    ids=["newer", "foreign", "out of bounds", "pickle"],
)
def test_a_well_formed_archive_with_wrong_contents_is_refused(saved, member, content, message):
    with zipfile.ZipFile(saved) as archive:
        members = {name: archive.read(name) for name in archive.namelist()} | {member: content}
    with zipfile.ZipFile(saved, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    with pytest.raises(dw.InputError, match=message):
        dw.load_index(saved)
