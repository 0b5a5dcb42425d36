"""The JSON Schema accepts sound plants, refuses mistakes, and agrees with the program's readers.

Usage: schema_test.py PROGRAM
"""

import collections
import functools
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

import jsonschema

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = sys.argv.pop(1)
SCHEMA = json.loads((ROOT / "data/schema/plant.schema.json").read_text())
PLANTS = sorted(ROOT.glob("data/plants/*")) + sorted(ROOT.glob("tests/plants/*"))
ANNEX = ROOT / "tests/plants/annex/plant.json"

# What no plant here has, so that the readers are seen to ask for it.
RARITIES = {
    "plc": {"modbus": {"inputs": {"address": 0, "table": "discrete_inputs"},
                       "outputs": {"address": 0}, "analog": {"address": 0},
                       "counters": {"address": 100}}},
}


def cuisine(*arguments):
    return subprocess.run([PROGRAM, *map(str, arguments)], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, check=False)


def complaints(document, schema_file):
    schema = json.loads(schema_file.read_text())
    resolver = jsonschema.RefResolver(schema_file.resolve().as_uri(), schema)
    validator = jsonschema.Draft7Validator(schema, resolver=resolver)
    return [f"{list(error.path)}: {error.message}" for error in validator.iter_errors(document)]


def documents(folder):
    root = json.loads((folder / "plant.json").read_text())
    parts = {name: json.loads((folder / name).read_text()) for name in root.get("include", [])}
    return {"plant.json": root, **parts}


def definition(name):
    return SCHEMA if name == "plant" else SCHEMA["definitions"][name]


def objects(value, schema, name, path=""):
    """Each object with a closed set of keys: the name of its definition, its path, and itself."""
    if not isinstance(schema, dict) or path == "/defaults":
        return
    if "$ref" in schema:
        name = schema["$ref"].split("/")[-1]
        yield from objects(value, definition(name), name, path)
    for part in schema.get("allOf", []):
        yield from objects(value, part, name, path)
    if "if" in schema:
        branch = "then" if jsonschema.Draft7Validator(schema["if"]).is_valid(value) else "else"
        yield from objects(value, schema.get(branch), name, path)
    if isinstance(value, list):
        for index, item in enumerate(value):
            yield from objects(item, schema.get("items"), name, f"{path}/{index}")
    if isinstance(value, dict):
        others = schema.get("additionalProperties")
        if others is False:
            yield name, path, value
        for key, member in value.items():
            own = schema.get("properties", {}).get(key, others)
            yield from objects(member, own, name, f"{path}/{key}")


@functools.cache
def samples():
    """One object of each shape: its plant's documents, its file, its definition, its path, itself."""
    rare = {"plant.json": {**json.loads(ANNEX.read_text()), **RARITIES}}
    plants = {folder.name: documents(folder) for folder in PLANTS}
    plants["tbm"]["plant.json"]["programs"]["WASH3"]["services"]["GO"] = {
        "service": "switch", "key": "TRFT1>S7", "on": True}
    found = {}
    # A small plant is the quicker to check.
    for files in sorted([*plants.values(), rare], key=lambda each: len(json.dumps(each))):
        for file, document in files.items():
            root = "plant" if file == "plant.json" else "part"
            for name, path, value in objects(document, definition(root), root):
                shape = (name, value.get("kind"), value.get("module"), *sorted(value),
                         path if name == "block" else "")
                found.setdefault(shape, (files, file, name, path, value))
    return list(found.values())


class SchemaTest(unittest.TestCase):
    def setUp(self):
        self.scratch = pathlib.Path(tempfile.mkdtemp(prefix="cuisine-test-"))
        self.addCleanup(shutil.rmtree, self.scratch)

    def check(self, files):
        """What `plant check` says about these documents, by file and path."""
        folder = pathlib.Path(tempfile.mkdtemp(dir=self.scratch))
        (folder / "pictures").mkdir()
        for program in ROOT.glob("data/plants/*/*.seq"):
            shutil.copy(program, folder)
        for name, document in files.items():
            (folder / name).write_text(json.dumps(document))
        told = re.findall(r"([^/\n]+):\d+: (/\S*): (.*\n.*)", cuisine("plant", "check", folder).stderr)
        return {(file, path): words for file, path, words in told}

    def probe(self, spoil):
        """Lets `spoil` change one object of each shape, and yields what the check says of it.

        `spoil` is given the definition's name and the object, and returns the keys it has set.
        """
        for files, file, name, path, value in samples():
            sound = dict(value)
            keys = spoil(name, value)
            told = self.check(files) if keys else {}
            value.clear()
            value.update(sound)
            for key in keys:
                yield name, key, told.get((file, f"{path}/{key}"), "")

    def test_shipped_and_generated_plants_validate(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        made = [self.scratch / "usual", self.scratch / "large"]
        self.assertEqual(cuisine("plant", "new", made[0]).returncode, 0)
        self.assertEqual(cuisine("plant", "new", made[1], "--heating=yes", "--chains=9", "--tanks=7",
                                 "--mixer=50").returncode, 0)
        for folder in PLANTS + made:
            for name, document in documents(folder).items():
                usual = ROOT / f"data/schema/{'plant' if name == 'plant.json' else 'part'}.schema.json"
                own = document["$schema"] if folder in made else document.get("$schema", usual)
                self.assertEqual((folder / own).read_text(), usual.read_text())
                self.assertEqual(complaints(document, folder / own), [], folder / name)

    def test_mistakes_are_refused_by_both(self):
        for original, changed in [
            ('"format": 1', '"format": 2'), ('"annex"', '"An nex"'), ('"meters"', '"metres"'),
            ('"0,2"', '"0,16"'), ('"0,2"', '"Auto"'), ('"channel": 3', '"channel": 3.5'),
            ('"volume_l": 50,', '"volume_l": "50",'), ('"drain"', '"sewer"'),
            ('"kind": "drain"', '"kind": "drain", "volume_l": 5'), ('"CIRMIN"', '"CIRMAN"'),
            ('"extractor"', '"extracter"'), ('"low_speed"', '"valve"'), ('"DYE.": {', '"QUIT": {'),
            ('"00,00"', '"00.00"'), ('"1": {', '"10": {'), ('"in_flight_kg": 2, ', ""),
            ('["T1", "K1.T1"]', '["T1"]'), ('"S1": {', '"s1": {'), ('"ES1", "S1.5"', '"ES1", 5'),
            ('"format": 1', '"format": 1, "plc": {"modbus": {"parity": "mark"}}'),
            ('"format": 1', '"format": 1, "plc": {"modbus": {"inputs": [{"adress": 1}]}}'),
            ('"format": 1', '"format": 1, "defaults": {"devices": {"valve": {"kw": 1}}}'),
        ]:
            with self.subTest(changed):
                self.assertIn(original, ANNEX.read_text())
                plant = json.loads(ANNEX.read_text().replace(original, changed, 1))
                self.assertTrue(complaints(plant, ROOT / "data/schema/plant.schema.json"))
                self.assertTrue(self.check({"plant.json": plant}))
        for part in [{"name": "x"}, {"devices": {"V1": {"kind": "lamp", "in": "0,0"}}}]:
            self.assertTrue(complaints(part, ROOT / "data/schema/part.schema.json"), part)

    def test_modules_and_kinds_are_the_readers(self):
        for name, entry, key in [("table", "DS1", "module"), ("vessel", "T1", "kind"),
                                 ("device", "ES1", "kind")]:
            plant = json.loads(ANNEX.read_text())
            plant[name + "s"][entry][key] = "?"
            words = self.check({"plant.json": plant})["plant.json", f"/{name}s/{entry}/{key}"]
            listed = re.search(r"(?:must be|modules are) ([\w, ]+)", words)[1]
            self.assertCountEqual(re.split(", | or ", listed), definition(name)["properties"][key]["enum"])

    def test_keys_are_the_readers(self):
        def spoil(_, value):
            value["stranger"] = 0
            return ["stranger"]

        asked = collections.defaultdict(set)
        for name, _, words in self.probe(spoil):
            asked[name] |= set(re.search(r"The keys here are (.*)\.", words)[1].split(", "))
        closed = {name: set(schema["properties"])
                  for name, schema in {"plant": SCHEMA, **SCHEMA["definitions"]}.items()
                  if schema.get("additionalProperties") is False and name != "defaults"}
        # Lines share a reader, which asks for some keys only when it has found others.
        lines = [name for name, keys in closed.items() if "manifold" in keys]
        shared = set.intersection(*(closed[name] for name in lines))
        shared &= set.union(*(asked[name] for name in lines))
        for name, keys in closed.items():
            with self.subTest(name):
                self.assertEqual(asked[name] | (shared if name in lines else set()), keys)

    def test_ranges_are_the_readers(self):
        # These ends depend on the rest of the plant.
        relative = {"chain", "first", "count", "bits", "least_c"}
        done = set()

        def ranged(name):
            return [key for key, schema in definition(name).get("properties", {}).items()
                    if isinstance(schema, dict) and "maximum" in schema and key not in relative]

        def spoil(name, value):
            keys = [key for key in ranged(name) if (name, key) not in done]
            value.update({key: "many" for key in keys})
            return keys

        for name, key, words in self.probe(spoil):
            if ends := re.match(r"must be a (whole )?number from (\S+) to (\S+)", words):
                done.add((name, key))
                schema = definition(name)["properties"][key]
                self.assertEqual(("integer" if ends[1] else "number", float(ends[2]), float(ends[3])),
                                 (schema["type"], schema["minimum"], schema["maximum"]), (name, key))
        for name in ["plant", *SCHEMA["definitions"]]:
            # Of the lines, only those that are washed have times.
            washed = "table.TRFTEX" if "manifold" in definition(name).get("properties", {}) else name
            self.assertEqual([key for key in ranged(name) if (washed, key) not in done], [], name)


if __name__ == "__main__":
    unittest.main()
