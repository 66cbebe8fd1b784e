import sys
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "wild"


def main() -> int:
    counts = {}
    for module in iter_modules([str(Path(__file__).parent)]):
        if module.name != "__main__":
            counts |= getattr(import_module(f"benchmarks.wild.{module.name}"), "COUNTS", {})
    folders = sys.argv[1:] or sorted(path.name for path in DATA.iterdir() if path.is_dir())
    outcomes: dict[str, list[str]] = {"read": [], "named": [], "wrong": [], "not counted": []}
    for folder in folders:
        if folder not in counts:
            outcomes["not counted"].append(folder)
            continue
        expected = counts[folder](DATA / folder)
        differences = expected.differences(DATA / folder)
        outcomes["wrong" if differences else "named" if expected.refused else "read"].append(folder)
        for difference in differences:
            print(f"{folder}: {difference}")
    for outcome, found in outcomes.items():
        print(f"{len(found):4} {outcome}", *(found if outcome != "read" else ()))
    return int(bool(outcomes["wrong"]))


if __name__ == "__main__":
    sys.exit(main())
