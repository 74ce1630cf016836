"""The PREMIS rules that concern types, conditions, digests, links and local terms."""

import base64
import hashlib

import pytest

from ewig_ontology import validate
from ewig_ontology.idlc import EventType
from tests.premis.helpers import MD5, PREFIXES, by_case, findings
from tests.samples import write

EVENT = ':x dcterms:date "2025" ; a '
INGEST = EVENT + "eventType:ing ; "
FILE = ':x ebucore:hasMimeType "text/plain" ; a premis3:File'
RULE = ":x a premis3:Rule ; premis3:act eventType:dis ; "
OLD_FIXITY = ":x a premis:Fixity ; premis:hasMessageDigest "

CASES = {
    # The base class and the vocabulary's class, together or alone
    EVENT + "premis3:Event, eventType:ing": [],
    EVENT + "eventType:ing": [],
    EVENT + "premis3:Event": ["premis-event-type-missing"],
    EVENT + "premis3:Event, prov:Activity": ["premis-event-type-missing"],
    EVENT + "eventType:ing, eventType:mig": ["premis-event-type-repeated"],
    EVENT + "premis3:Event, eventOutcome:suc": ["premis-event-type"],
    EVENT + 'premis3:Event, "ingestion"': ["premis-event-type"],
    EVENT + "premis3:Event, eventType:ingestion": ["unknown-term"],
    ":x a premis3:Object": ["premis-object-category-missing"],
    ":x a premis3:Object, objectCategory:rep": [],
    ":x a premis3:Object, environmentFunctionType:sof, environmentFunctionType:ops": [],
    FILE + ", objectCategory:fil": [],
    FILE + ", premis3:Representation": ["premis-object-category-repeated"],
    FILE + ", environmentFunctionType:ops": ["premis-object-category-repeated"],
    ":x a environmentFunctionType:ops ; premis3:size 1": ["premis-object-size-forbidden"],
    ":x a premis3:Agent": [],
    ":x a premis3:Person, agentType:per": [],
    ":x a premis3:Person, agentType:sof": ["premis-agent-type-repeated"],
    ":x a premis3:License, premis3:InstitutionalPolicy": ["premis-rights-basis-repeated"],
    ":x a copyrightStatus:cpr, copyrightStatus:pub": ["premis-rights-status-copyright-status-repeated"],
    ":x a premis3:Inhibitor": ["premis-inhibitor-type-missing"],
    ":x a inhibitorType:des, inhibitorType:pgp": ["premis-inhibitor-type-repeated"],
    ':x a premis3:Signature ; premis3:encoding signatureEncoding:bas ; rdf:value "a" ; premis3:documentation :d': ["premis-signature-method-missing"],
    ":x a premis:Object": ["premis1-object-category-missing"],
    ":x a premis:LicenseInformation, premis:CopyrightInformation ; premis:hasCopyrightStatus copyrightStatus:pub ; premis:hasCopyrightJurisdiction 'de'": ["premis1-rights-basis-repeated"],
    # Units that one of several properties can give, or that another makes mandatory
    ":x a premis3:File": ["premis-object-format-missing"],
    ":x a premis3:File ; dcterms:format :in-a-registry": [],
    ":x a eventType:ing": ["premis-event-date-missing"],
    ':x a eventType:ing ; prov:endedAtTime "2025"': [],
    ":x a premis3:Copyright": ["premis-copyright-jurisdiction-missing"],
    "<http://rightsstatements.org/vocab/InC/1.0/> a premis3:Copyright": [],
    ":x a preservationLevelType:lop": ["premis-policy-level-missing"],
    ":x a premis3:SignificantProperties": [],
    ':x a dcterms:FileFormat ; premis3:version "1"': ["premis-format-label-missing"],
    ":x a dcterms:FileFormat": [],
    ':x a premis3:StorageLocation ; rdf:value "/a"': ["premis-storage-type-missing"],
    ":x a contentLocationType:uri": ["premis-storage-value-missing"],
    ":x a premis3:StorageLocation ; premis3:medium storageMedium:mag": [],
    RULE + 'premis3:endDate "OPEN"': ["premis-rule-start-date-missing"],
    ":x a premis:Event ; premis:hasEventType eventType:ing ; premis:hasEventDateTime '2025'": [],
    ":x a premis:RightsStatement ; premis:hasIdentifier [ a premis:Identifier ; premis:hasIdentifierType 'a' ; premis:hasIdentifierValue '1' ], [ a premis:Identifier ; premis:hasIdentifierType 'a' ; premis:hasIdentifierValue '2' ]": ["premis1-rights-has-identifier-repeated"],
    # Dates
    **{
        f':x a eventType:ing ; dcterms:date "{text}"': rules
        for rules, texts in (
            ([], ["20250304", "20250304T091500Z", "2025-03-04 09:15:00.5+00:00", "2025-03-04T09:15:00+0100", "2025/2026", "2011?", "2011-03~", "19??", "201103??", "UNKNOWN/2011"]),
            (["premis-event-date"], ["OPEN", "2011-13?", "?", "2025-02-30", "20250230", "04.03.2025", "2017-08-31-T08:15:30-05:00", "", "20250304\\n"]),
        )
        for text in texts
    },
    RULE + 'premis3:startDate "2025" ; premis3:endDate "OPEN"': [],
    RULE + 'premis3:startDate "2025" ; premis3:endDate "2024"': ["premis-rule-end-date-order"],
    INGEST + 'prov:startedAtTime "2025" ; prov:endedAtTime "2024"': ["premis-event-ended-order"],
    # Digests
    f':x a hash:md5 ; rdf:value "{MD5.upper()}"': [],
    f':x a hash:md5 ; rdf:value "{MD5}\\n"': ["premis-fixity-md5-form"],
    f':x a hash:md5 ; rdf:value "{MD5[:-1]}g"': ["premis-fixity-md5-form"],
    f':x a hash:sha384 ; rdf:value "{MD5 * 2}"': ["premis-fixity-sha384-form"],
    ':x a hash:crc32 ; rdf:value "4294967295"': [],
    ':x a hash:unk ; rdf:value "anything"': [],
    ':x a :xkind ; rdf:value "short" . :xkind rdfs:subClassOf hash:md5': ["premis-fixity-md5-form"],
    f':x a premis3:Fixity ; rdf:value "{MD5}"': ["premis-fixity-algorithm-missing"],
    f':x a hash:md5, hash:md2 ; rdf:value "{MD5}"': ["premis-fixity-algorithm-repeated"],
    OLD_FIXITY + f'"{MD5}" ; premis:hasMessageDigestAlgorithm hash:md5': [],
    OLD_FIXITY + f'"{MD5}" ; premis:hasMessageDigestAlgorithm hash:sha1': ["premis1-fixity-sha1-form"],
    OLD_FIXITY + f'"{MD5}"': ["premis1-fixity-has-message-digest-algorithm-missing"],
    OLD_FIXITY + f"<urn:md5:{MD5}>": [],
    f':x premis:hasSize "1" ; premis:hasMessageDigest <urn:md5:{MD5}>': [],
    # Links
    INGEST + "eventRelatedAgentRole:imp :nowhere, [ a prov:Person ], [ rdfs:label 'a' ]": [],
    INGEST + "eventRelatedAgentRole:imp [ a premis3:Representation ]": ["premis-event-implementers"],
    INGEST + "prov:generated [ a premis3:SignificantProperties ]": [],
    FILE + ' ; premis3:fixity [ rdf:value "a" ]': ["premis-object-fixity-undescribed"],
    FILE + ' ; premis3:fixity [ a hash:MD5 ; rdf:value "a" ]': ["unknown-term"],
    FILE + ' ; premis3:fixity [ a :xkind ; rdf:value "a" ] . :xkind skos:broader hash:unk': [],
    FILE + " ; dcterms:rights :a, :b": [],
    # Local terms, as a type and as a value
    **{
        f"{use} . {link}": []
        for use, term in (
            (EVENT + "premis3:Event, :xterm", "eventType:cap"),
            (INGEST + "premis3:outcome :xterm", "eventOutcome:war"),
        )
        for link in (
            *(f":xterm {name} {term}" for name in ("rdfs:subClassOf", "rdfs:subPropertyOf", "skos:broader", "skos:narrower", "skos:related", "skos:broadMatch")),
            f"{term} skos:narrower :xterm",
            f":xterm skos:broader :xup . :xup skos:related :xterm, {term}",
        )
    },
    EVENT + ":xterm . :xterm rdfs:subClassOf eventType:cap, eventType:ima": [],
    EVENT + "premis3:Event, :xterm": ["premis-event-type-unlinked"],
    EVENT + ":xterm . :xterm rdfs:subClassOf premis3:Event": ["premis-event-type-unlinked"],
    EVENT + "eventType:ing, :xunrelated": [],
    ":x a premis3:RightsStatus": [],
    ":x a premis3:RightsStatus, :xterm": ["premis-rights-status-type-unlinked"],
    ":x a premis3:PreservationPolicy, :xterm ; premis3:note 'a'": ["premis-policy-type-unlinked"],
    ":x a premis3:SignificantProperties, :xterm": [],
    ":x a premis3:StorageLocation, :xterm ; rdf:value 'a'": ["premis-storage-type-unlinked"],
    INGEST + "premis3:outcome :xterm": ["premis-event-outcomes-unlinked"],
    INGEST + "premis3:outcome :xterm . :xterm skos:broader eventType:ing": ["premis-event-outcomes-unlinked"],
    INGEST + "premis3:outcome :xterm . :xterm rdfs:seeAlso eventOutcome:suc": ["premis-event-outcomes-unlinked"],
    INGEST + "premis3:outcome eventType:ing": ["premis-event-outcomes"],
    INGEST + "premis3:outcome eventOutcome:ok": ["premis-event-outcomes"],
    INGEST + 'premis3:outcome "success"': ["premis-event-outcomes"],
    ":x a premis3:Rule ; premis3:act actionsGranted:use": ["deprecated-term"],
    ":x a premis:RightsGranted ; premis:hasAct actionsGranted:mig": ["premis1-grant-has-term-of-grant-missing"],
    ":x a premis3:Rule ; premis3:act softwareType:ren": ["premis-rule-acts"],
}  # fmt: skip


@pytest.mark.parametrize("engine", ["auto", "pyshacl"])
def test_each_case_breaks_exactly_its_rules(engine, tmp_path):
    assert by_case(tmp_path, list(CASES), engine=engine) == CASES


@pytest.mark.parametrize("name", ["md5", "sha1", "sha256", "sha384", "sha512"])
def test_real_digests_pass_and_cut_ones_do_not(name, tmp_path):
    digest = hashlib.new(name, b"plan")
    good = [digest.hexdigest(), *[base64.b64encode(digest.digest()).decode()] * (name != "sha384")]
    cases = {f':x a hash:{name} ; rdf:value "{text}"': [] for text in good} | {
        f':x a hash:{name} ; rdf:value "{text[1:]}"': [f"premis-fixity-{name}-form"]
        for text in good
    }
    assert by_case(tmp_path, list(cases)) == cases


def test_an_unlinked_term_is_named_and_told_how_to_link(tmp_path):
    (finding,) = findings(tmp_path, EVENT + "premis3:Event, prov:Activity, :scanning .")
    assert finding.severity == "warning"
    assert finding.message.endswith("not :scanning")
    for link in ("subClassOf", "subPropertyOf", "broader", "narrower", "related"):
        assert link in finding.suggestion


def test_the_link_may_stand_in_the_context(tmp_path):
    data = write(tmp_path, PREFIXES + EVENT + "premis3:Event, :scanning .")
    terms = write(tmp_path, PREFIXES + ":scanning skos:broader eventType:cap .", "terms.ttl")
    assert not validate(data, context=terms).findings


@pytest.mark.parametrize(
    "value",
    [
        '"Fixity Check"',
        "environmentFunctionType:fix",
        f"<{EventType.FIXITY_CHECK.value.replace('http:', 'https:')}>",
    ],
)
def test_a_wrong_value_gets_the_term_that_was_meant(value, tmp_path):
    (finding,) = findings(tmp_path, f":x a premis3:Rule ; premis3:act {value} .")
    assert (finding.severity, finding.suggestion) == ("error", "did you mean eventType:fix?")


def test_strict_asks_no_particular_integer_type_of_a_file(tmp_path):
    assert not findings(tmp_path, FILE + " ; premis3:size 5 .", strict=True)
