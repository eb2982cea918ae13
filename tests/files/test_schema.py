import tomllib

import pytest
from jsonschema import Draft7Validator

from symlimit.files import problem
from symlimit.model.parts import SUPPORT_SYNONYMS, SUPPORTS
from symlimit.model.sections import SECTION_KEYS
from tests.support.programs import CASES, EXAMPLES, ROOT, case, run

SCHEMA = run("schema").json
FOLDERS = (EXAMPLES, CASES, ROOT / "symlimit" / "files" / "starters")


def faults(text):
    return [error.message for error in Draft7Validator(SCHEMA).iter_errors(tomllib.loads(text))]


def test_it_has_the_keys_that_the_reader_has():
    Draft7Validator.check_schema(SCHEMA)
    top = SCHEMA["properties"]
    assert set(top) == set(problem.TOP_KEYS)
    assert set(top["members"]["items"]["properties"]) == set(problem.MEMBER_KEYS)
    assert set(top["loads"]["items"]["properties"]) == set(problem.LOAD_KEYS)
    assert set(top["design"]["properties"]) == set(problem.DESIGN_KEYS)
    assert set(top["supports"]["additionalProperties"]["enum"]) == {*SUPPORTS, *SUPPORT_SYNONYMS}
    in_sections = {key for key in SECTION_KEYS if "_" not in key}
    assert set(top["sections"]["additionalProperties"]["properties"]) == in_sections


@pytest.mark.parametrize(
    "path", sorted(p for f in FOLDERS for p in f.glob("*.toml")), ids=lambda p: p.stem
)
def test_every_example_fits(path):
    assert faults(path.read_text(encoding="utf-8")) == []


def test_a_misspelt_key_does_not():
    assert "donw" in faults(case("gable").read_text().replace("down", "donw"))[0]
