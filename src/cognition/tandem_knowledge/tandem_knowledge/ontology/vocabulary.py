"""The terms that the code itself relies on. `knowledge/relations.ttl` defines most of them."""

TYPE = "type"
SUBCLASS = "subClassOf"
EQUIVALENT_CLASS = "equivalentClass"
DISJOINT = "disjointWith"
SUBPROPERTY = "subPropertyOf"
EQUIVALENT_PROPERTY = "equivalentProperty"
INVERSE = "inverseOf"
DOMAIN = "domain"
RANGE = "range"
LABEL = "label"
COMMENT = "comment"

SYMMETRIC = "SymmetricProperty"
TRANSITIVE = "TransitiveProperty"
FUNCTIONAL = "FunctionalProperty"
INVERSE_FUNCTIONAL = "InverseFunctionalProperty"
TRAITS = (SYMMETRIC, TRANSITIVE, FUNCTIONAL, INVERSE_FUNCTIONAL)

THING = "thing"
OBJECT = "object"
AGENT = "agent"
EVENT = "event"
ACTION = "action"

HAS_NAME = "hasName"
HAS_COLOUR = "hasColour"
HAS_SHAPE = "hasShape"
HAS_SIZE = "hasSize"

PERFORMED_BY = "performedBy"
ACTS_ON = "actsOn"
ACTS_WITH = "actsWith"
STARTS_AT = "startsAt"
ENDS_AT = "endsAt"

TANDEM = "urn:tandem:"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
PREFIXES = {"": TANDEM, "rdf": RDF, "rdfs": RDFS, "owl": OWL, "xsd": XSD}

STANDARD = (
    {TYPE: RDF + TYPE}
    | {term: RDFS + term for term in (SUBCLASS, SUBPROPERTY, DOMAIN, RANGE, LABEL, COMMENT)}
    | {term: OWL + term for term in (EQUIVALENT_CLASS, EQUIVALENT_PROPERTY, DISJOINT, INVERSE)}
    | {term: OWL + term for term in TRAITS}
)
"""The IRI of each term that RDF and OWL define."""
