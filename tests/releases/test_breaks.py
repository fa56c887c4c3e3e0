import pytest

from tests.releases.breaks import breaks

TEXT = {"type": "string", "maxLength": 10}


def schema(sent=None, given=None, parameters=(), path="/cases/"):
    def body(name):
        return {"content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}}

    operation = {"parameters": list(parameters), "requestBody": body("Sent"), "responses": {"201": body("Given")}}
    return {"paths": {path: {"post": operation}}, "components": {"schemas": {"Sent": sent or {}, "Given": given or {}}}}


def record(required=(), **properties):
    return {"type": "object", "properties": properties, "required": list(required)}


@pytest.mark.parametrize(
    ("side", "narrow", "wide"),
    [
        ("sent", record(title=TEXT), record(title=TEXT, note=TEXT)),
        ("sent", record(["title"], title=TEXT), record(title=TEXT)),
        ("sent", TEXT, TEXT | {"maxLength": 11}),
        ("sent", TEXT | {"minLength": 1}, TEXT),
        ("sent", TEXT | {"pattern": "^a"}, TEXT),
        ("sent", TEXT, TEXT | {"nullable": True}),
        ("sent", {"enum": ["a"]}, {"enum": ["a", "b"]}),
        ("sent", TEXT | {"enum": ["a"]}, TEXT),
        ("sent", {"items": {"type": "integer"}}, {"items": {"type": "number"}}),
        ("sent", TEXT, {"oneOf": [TEXT, {"type": "number"}]}),
        ("given", record(title=TEXT), record(["note"], title=TEXT, note=TEXT)),
        ("given", record(title=TEXT), record(["title"], title=TEXT)),
        ("given", {"allOf": [TEXT], "nullable": True}, TEXT),
        ("given", {"enum": ["a"]}, {"enum": ["a", "b"]}),
        ("given", {}, TEXT),
        ("parameters", [], [{"in": "query", "name": "q"}]),
        ("parameters", [{"in": "query", "name": "q", "required": True}], [{"in": "query", "name": "q"}]),
    ],
)
def test_widening_is_allowed_and_narrowing_is_a_break(side, narrow, wide):
    assert breaks(schema(**{side: narrow}), schema(**{side: wide})) == []
    assert breaks(schema(**{side: wide}), schema(**{side: narrow})) != []


def test_a_route_that_moves_is_a_break():
    assert breaks(schema(), schema(path="/files/")) == ["POST /cases/ is gone"]


def test_a_record_may_hold_its_own_kind():
    tree = schema(given=record(parent={"$ref": "#/components/schemas/Given"}))
    assert breaks(tree, tree) == []
