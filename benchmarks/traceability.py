"""Validate and publish the same requirements, each linked to a test, with gbas, StrictDoc and Doorstop.

    python -m venv ../rivals && ../rivals/bin/pip install strictdoc doorstop
    python benchmarks/traceability.py --rivals ../rivals/bin

Every tool gets the same statements, and its cheapest way of linking to a test that must exist, and writes HTML.
gbas also builds each test's cases. gbas_all writes all six formats. Each time is the least of three.
"""

import argparse
import compileall
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RECORDS_IN_A_FILE = 100
REPEATS = 3
LEAST_SPEED_UP = 5
MOST_GROWTH_OVER_LINEAR = 1.2
TEST_FILE = "test_multipliers.py"

RECORD = """\
- id: X-{group}.{number}
  title: {title}
  statement: {statement}
  level: shall
  applies_to: [GAEC C]
  verification: [test]
  implemented_by: [gbas_ref.protocols.protection_levels:k_multipliers]
  tested_by: [conformance.suite.b_3_6_5_protocols.test_b_3_6_5_5_multipliers:test_k_multipliers]
  parameters: {{k_ffmd: {{4: 5.847}}, k_md: {{4: 2.878}}}}
"""
STRICTDOC_CONFIG = """\
from strictdoc.core.project_config import ProjectConfig

def create_config():
    return ProjectConfig(project_features=["REQUIREMENT_TO_SOURCE_TRACEABILITY"], include_source_paths=["test_*.py"])
"""
STRICTDOC_REQUIREMENT = """
[REQUIREMENT]
UID: X-{group}-{number}
TITLE: {title}
STATEMENT: {statement}
RELATIONS:
- TYPE: File
  VALUE: {test}
"""
DOORSTOP_ITEM = """\
active: true
derived: false
header: {title}
level: '{group}.{number}'
links: []
normative: true
ref: ''
references:
- path: {test}
  type: file
reviewed: null
text: {statement}
"""


def groups(count):
    """The fields of each requirement, a file's worth at a time."""
    for start in range(0, count, RECORDS_IN_A_FILE):
        yield [
            {
                "index": index + 1,
                "group": start // RECORDS_IN_A_FILE + 1,
                "number": index - start + 1,
                "title": f"Multiplier {index}",
                "statement": f"With four reference receivers, receiver {index} uses the multipliers of its table.",
                "test": TEST_FILE,
            }
            for index in range(start, min(start + RECORDS_IN_A_FILE, count))
        ]


def gbas_all(folder, count, _):
    for number, group in enumerate(groups(count)):
        (folder / f"{number}.yaml").write_text("\n".join(RECORD.format(**each) for each in group))
    return [[sys.executable, "-m", "conformance", "trace", "--requirements", ".", "--out", "out"]]


def gbas(folder, count, _):
    return [[*command, "--format", "html"] for command in gbas_all(folder, count, None)]


def strictdoc(folder, count, programs):
    (folder / "strictdoc_config.py").write_text(STRICTDOC_CONFIG)
    for number, group in enumerate(groups(count)):
        requirements = "".join(STRICTDOC_REQUIREMENT.format(**each) for each in group)
        (folder / f"{number}.sdoc").write_text(f"[DOCUMENT]\nTITLE: Part {number}\n{requirements}")
    return [[programs / "strictdoc", "export", ".", "--output-dir", "out"]]


def doorstop(folder, count, programs):
    (items := folder / "items").mkdir()
    (items / ".doorstop.yml").write_text("settings:\n  digits: 4\n  prefix: X\n  sep: ''\n")
    for each in (each for group in groups(count) for each in group):
        (items / f"X{each['index']:04}.yml").write_text(DOORSTOP_ITEM.format(**each))
    subprocess.run(["git", "init", "--quiet"], cwd=folder, check=True)
    return [
        [programs / "doorstop", "--no-reformat", "--no-review-check"],
        [programs / "doorstop", "publish", "all", "out"],
    ]


def measure(tool, count, programs):
    """CPU seconds, which count every process that the tool starts, and seconds by the clock."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / TEST_FILE).write_text("def test_multipliers():\n    assert 5.847 > 2.878\n")
        commands = tool(folder, count, programs)
        environment = {**os.environ, "PYTHONPATH": str(ROOT)} if tool in (gbas, gbas_all) else None
        cpu_before_s, start_s = children_cpu_s(), time.perf_counter()
        for command in commands:
            subprocess.run(command, cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)
        spent = children_cpu_s() - cpu_before_s, time.perf_counter() - start_s
        last = f"receiver {count - 1} uses"
        if not any(last in page.read_text(encoding="utf-8") for page in (folder / "out").rglob("*.html")):
            sys.exit(f"{tool.__name__} did not publish the last requirement")
        return spent


def children_cpu_s():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--rivals", type=Path, metavar="DIR", help="where strictdoc and doorstop are; else gbas runs alone"
    )
    parser.add_argument("--sizes", type=int, nargs=2, default=[400, 4000], metavar="RECORDS")
    options = parser.parse_args()
    small, large = options.sizes
    for package in ("conformance", "gbas_ref"):  # as pip does for the rivals, and for an installed gbas
        compileall.compile_dir(ROOT / package, quiet=1)
    rivals = [strictdoc, doorstop] if options.rivals else []
    cpu_s, programs = {}, options.rivals and options.rivals.absolute()
    for count in options.sizes:
        for tool in (gbas, gbas_all, *rivals):
            cpu_s[tool, count], wall_s = min(measure(tool, count, programs) for _ in range(REPEATS))
            print(
                f"{tool.__name__:<10}{count:>6} records{cpu_s[tool, count]:>8.2f} s CPU{wall_s:>8.2f} s wall",
                flush=True,
            )
    growths = {tool: cpu_s[tool, large] / cpu_s[tool, small] for tool in (gbas, gbas_all)}
    for tool, growth in growths.items():
        print(f"{large / small:g} times the records take {tool.__name__} {growth:.1f} times as long.")
    met = max(growths.values()) <= MOST_GROWTH_OVER_LINEAR * large / small
    if options.rivals:
        rival_s = min(cpu_s[tool, large] for tool in rivals)
        speed_up = rival_s / cpu_s[gbas, large]
        print(f"At {large}, gbas is {speed_up:.1f} times as fast as the faster rival (target {LEAST_SPEED_UP}).")
        print(f"With all six formats, it is {rival_s / cpu_s[gbas_all, large]:.1f} times.")
        met = met and speed_up >= LEAST_SPEED_UP
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
