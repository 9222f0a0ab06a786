import gzip
import socket

import pytest

from tandem_core.errors import BadInput
from tandem_knowledge.bench.replay import replay
from tandem_knowledge.ontology import rdf, sparql

TURTLE = """\
@prefix : <https://example.org/lab#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
<https://example.org/lab> a owl:Ontology ; owl:imports <http://127.0.0.1:PORT/more> .
:Q7 a owl:Class ; rdfs:label "crème pot"@en, "pot à crème"@fr ; rdfs:subClassOf :Cup .
:Flask2 owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Q7 :Heirloom ) ] .
:range rdfs:domain :Heirloom .
:pot1 a :Flask2 ; :range 3 ; :mass 0.25 ; :isOn :table .
"""
XML = """\
<?xml version="1.0" encoding="ENCODING"?>
<!DOCTYPE rdf:RDF [ ENTITIES ]>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
  <rdf:Description rdf:about="&lab;café"><rdf:type rdf:resource="&lab;Mug"/></rdf:Description>
</rdf:RDF>
"""
LAB = '<!ENTITY lab "https://example.org/lab#">'


def xml(entities=LAB, encoding="utf-8"):
    return XML.replace("ENTITIES", entities).replace("ENCODING", encoding).encode(encoding)


@pytest.fixture
def listener():
    """A port on this machine that nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        yield str(server.getsockname()[1])
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.fixture
def lab(kb, listener):
    kb.base.include("lab", rdf.parse(TURTLE.replace("PORT", listener).encode(), "lab"))
    return kb


@pytest.fixture
def ask(lab):
    engine, base = sparql.Sparql(seconds=0.5), lab.base

    def ask(query, agent="", prepare=sparql.prepare):
        graph = base.model(agent).graph
        ready = prepare(query, base.lexicon, graph)
        return engine.ask(ready, graph.facts, base.lexicon.values).rows

    yield ask
    engine.close()


def test_a_file_joins_common_sense_by_name_and_can_be_taken_out(lab):
    assert lab.ask("?x type tableware", '?x type "Crème pots"', "table supports ?x") == ["pot1"]
    assert lab.ask("pot1 hasRange ?x") == ["3"]
    lab.add("pot1 isOn shelf1")
    assert lab.ask("pot1 isOn ?x") == ["shelf1"]
    assert lab.ask("pot1 isOn ?x", agent="Ann") == ["table"]
    lab.base.exclude("lab")
    assert lab.ask("?x type tableware") == []


@pytest.mark.parametrize("encoding", ["utf-8", "iso-8859-1", "utf-16"])
def test_rdf_xml_in_any_declared_encoding(kb, tmp_path, encoding):
    (tmp_path / "lab.owl.gz").write_bytes(gzip.compress(xml(encoding=encoding)))
    kb.base.include("lab", rdf.read(tmp_path / "lab.owl.gz"))
    assert kb.ask("?x type cup") == ["café"]


# 100 MB, which passes the limit and would do no harm without it.
LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(7))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (xml(f'{LAB}<!ENTITY e0 "ha ha ha! ">{LAUGHS}'), "entities expand"),
        (xml('<!ENTITY lab SYSTEM "other.txt">'), "line 2: the entity lab is not plain text"),
        (b"", "holds no statements"),
        (xml()[:-12], "line 4, column .*: not XML"),
        (b'<a xmlns="urn:x">' + b"<a>" * 500, "nested more than"),
        (b"@prefix : <urn:x:> .\n:a :b .", "line 2: not Turtle"),
    ],
)
def test_a_bad_file_is_refused_with_the_place(data, cause):
    with pytest.raises(BadInput, match=f"lab.owl: .*{cause}"):
        rdf.parse(data, "lab.owl")


def test_a_file_that_contradicts_is_refused_but_its_own_hierarchy_stands(kb):
    head = "@prefix : <urn:x:> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"
    with pytest.raises(BadInput, match="bad: c1 cannot be both"):
        kb.base.include("bad", rdf.parse(f"{head}:c1 a :Cup, :Person .".encode(), ""))
    assert kb.ask("c1 type ?x") == []
    kb.base.include("wide", rdf.parse(f"{head}:Agent rdfs:subClassOf :Object .".encode(), ""))
    kb.add("Ann type person")
    assert kb.holds("Ann type object")


def test_sparql_sees_inferences_values_and_changes(lab, ask):
    query = "SELECT ?x ?m { ?x a :Tableware ; :mass ?m FILTER(?m < 1) } # no service"
    assert ask(query) == [("pot1", "0.25")]
    lab.add("c1 type mug", "c1 mass 0.5", r'c1 hasName "\"; DROP service"', agent="Ann")
    assert sorted(ask(query, "Ann")) == [("c1", "0.5"), ("pot1", "0.25")]
    assert ask("""SELECT ?service { ?service :hasName '"; DROP service' }""", "Ann") == [("c1",)]
    assert ask(query) == [("pot1", "0.25")]
    assert ask("PREFIX lab: <https://example.org/lab#> ASK { lab:pot1 a lab:Q7, lab:Cup }") == [()]
    assert ask("ASK { :pot1 rdf:type :plate }") == []


def test_sparql_only_reads_stays_off_the_network_and_is_bounded(ask, listener):
    service = f"SELECT * {{ SERVICE <http://127.0.0.1:{listener}/> {{ ?s ?p ?o }} }}"
    for query, cause in [
        (service, "SERVICE is refused"),
        (f"LOAD <http://127.0.0.1:{listener}/>", "LOAD is refused"),
        ("INSERT DATA { :a :b :c }", "INSERT is refused"),
        ("SELECT {", "not a SPARQL query"),
        ("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", "needs more than 0.5 s"),
    ]:
        with pytest.raises(BadInput, match=cause):
            ask(query)
    with pytest.raises(BadInput, match="the query failed"):  # even if the spelling slipped past
        ask(service, prepare=lambda query, *_: query)
    assert ask(f"SELECT * FROM <http://127.0.0.1:{listener}/> {{ ?s ?p ?o }}") == []
    assert ask("ASK { :pot1 a :cup }") == [()]


def test_the_requests_of_a_real_robot_replay_on_its_ontology(kb, public_data):
    kb.base.include("oro", rdf.read(public_data / "ontologies" / "oro.owl"))
    tapes = ["GREY_TAPE", "LOTR_TAPE", "WALLE_TAPE"]
    kb.add(*(f"{tape} rdf:type GameArtifact" for tape in tapes), agent="JIDOKUKA_ROBOT")
    done = replay(public_data / "ontologies" / "jido_requests.log", kb.base)
    assert (done.requests.total(), done.errors) == (467, [])
    assert done.rows > 0
    assert done.events > 0
    # The log gives the table several places in turn, and oro.owl makes isLocated functional.
    assert kb.ask("HRP2TABLE isLocated ?where", agent="JIDOKUKA_ROBOT") == ["NEAR_FRONT"]
    assert kb.ask("HRP2TABLE isLocated ?where") == []
    kb.add("c1 type Cup", "c1 hasName Bob")
    assert kb.holds("c1 type SolidTangibleThing")
