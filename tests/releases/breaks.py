"""What a client of one OpenAPI schema could trip over in another. Additions are no break."""

UPPER_BOUNDS = ("maximum", "maxLength", "maxItems")
LOWER_BOUNDS = ("minimum", "minLength", "minItems")
ALTERNATIVES = ("oneOf", "anyOf")


class Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def breaks(self):
        for path, operations in self.old["paths"].items():
            for method, old in operations.items():
                place = f"{method.upper()} {path}"
                new = self.new["paths"].get(path, {}).get(method)
                yield from self.of_operation(place, old, new) if new else [f"{place} is gone"]

    def of_operation(self, place, old, new):
        if "security" in new and any(way not in new["security"] for way in old.get("security", [{}])):
            yield f"{place} refuses a way of signing in"
        yield from self.of_value(f"{place} parameters", parameters_of(old), parameters_of(new), is_sent=True)
        old_body, new_body = old.get("requestBody", {}), new.get("requestBody", {})
        if new_body.get("required") and not old_body.get("required"):
            yield f"{place} now needs a body"
        yield from self.of_content(f"{place} request", old_body, new_body, is_sent=True)
        for status, answer in old["responses"].items():
            if status in new["responses"]:
                yield from self.of_content(f"{place} {status}", answer, new["responses"][status], is_sent=False)
            else:
                yield f"{place} {status} is gone"

    def of_content(self, place, old, new, *, is_sent):
        for media, body in old.get("content", {}).items():
            if media in new.get("content", {}):
                yield from self.of_value(place, body["schema"], new["content"][media]["schema"], is_sent=is_sent)
            else:
                yield f"{place} {media} is gone"

    def of_value(self, place, old, new, *, is_sent, within=()):
        """All that a client could send must still be taken, and all that it could rely on must still be given."""
        if (old, new) in within:
            return
        options = {"is_sent": is_sent, "within": (*within, (old, new))}
        old, new = resolved(old, self.old), resolved(new, self.new)
        if any(key in each for key in ALTERNATIVES for each in (old, new)):
            for was in alternatives_of(old):
                if all(list(self.of_value(place, was, now, **options)) for now in alternatives_of(new)):
                    yield f"{place} has lost one of its forms"
            return
        yield from (f"{place} {fault}" for fault in (narrowings if is_sent else broken_promises)(old, new))
        if "enum" in old and "enum" in new and any(value not in new["enum"] for value in old["enum"]):
            yield f"{place} has lost a choice"
        for name, was in old.get("properties", {}).items():
            now = new.get("properties", {}).get(name)
            yield from (
                [f"{place}.{name} is gone"] if now is None else self.of_value(f"{place}.{name}", was, now, **options)
            )
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict) and isinstance(new.get(key, {}), dict):
                yield from self.of_value(f"{place}[]", old[key], new.get(key, {}), **options)


def narrowings(old, new):
    if "type" in new and old.get("type") != new["type"] and (old.get("type"), new["type"]) != ("integer", "number"):
        yield "has another type"
    if old.get("nullable") and not new.get("nullable"):
        yield "may no longer be null"
    if "enum" in new and "enum" not in old:
        yield "now has choices"
    if old.get("additionalProperties") is not False and new.get("additionalProperties") is False:
        yield "takes no other keys"
    yield from (f"now needs {name}" for name in new.get("required", []) if name not in old.get("required", []))
    yield from (f"has a lower {key}" for key in UPPER_BOUNDS if key in new and new[key] < old.get(key, float("inf")))
    yield from (f"has a higher {key}" for key in LOWER_BOUNDS if key in new and new[key] > old.get(key, float("-inf")))
    for key in ("pattern", "format", "readOnly", "exclusiveMinimum", "exclusiveMaximum"):
        if new.get(key) and new[key] != old.get(key) and new[key] not in {"int64", "double"}:
            yield f"has another {key}"


def broken_promises(old, new):
    if "type" in old and old["type"] != new.get("type"):
        yield "has another type"
    if old.get("type") == "string" and old.get("format") not in {None, new.get("format")}:
        yield "has another format"
    if new.get("nullable") and not old.get("nullable"):
        yield "may now be null"
    kept = (name for name in old.get("required", []) if name in new.get("properties", {}))
    yield from (f"may now lack {name}" for name in kept if name not in new.get("required", []))


def resolved(value, document):
    if "$ref" in value:
        return resolved(document["components"]["schemas"][value["$ref"].rpartition("/")[2]], document)
    parts = [resolved(part, document) for part in value.get("allOf", [])]
    return {key: said for part in (*parts, value) for key, said in part.items() if key != "allOf"}


def alternatives_of(value):
    shared = {key: said for key, said in value.items() if key not in ALTERNATIVES}
    return [shared | {"allOf": [each]} for key in ALTERNATIVES for each in value.get(key, [])] or [value]


def parameters_of(operation):
    """As one object's properties."""
    by_name = {f"{each['in']}:{each['name']}": each for each in operation.get("parameters", [])}
    return {
        "properties": {name: each.get("schema", {}) for name, each in by_name.items()},
        "required": [name for name, each in by_name.items() if each.get("required")],
    }


def breaks(old, new):
    return sorted(set(Comparison(old, new).breaks()))
