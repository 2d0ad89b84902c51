"""Results as a JUnit report, for a CI server."""

import xml.etree.ElementTree as ET
from collections import Counter
from collections.abc import Sequence

from compare.core.comparison import Comparison
from compare.core.safe_files import one_line
from compare.core.verdict import EXIT_CODES, Result


def summary(comparison: Comparison) -> str:
    """A comparison in one line.

    Args:
        comparison: From `compare.run`.

    Returns:
        Both capacities in kN, the deviation and the verdict.
    """
    parts = [f"{s.method} {s.capacity_kN:.1f} kN ({s.limit})" for s in comparison.solutions]
    if comparison.deviation_percent is not None:
        parts.append(
            f"deviation {comparison.deviation_percent:+.3f} % against a tolerance of {comparison.tolerance_percent:g} %"
        )
    if comparison.utilisation is not None:
        parts.append(f"utilisation {comparison.utilisation:.3f}")
    return f"{comparison.name}: {comparison.status}" + "".join(f"; {part}" for part in parts)


def _distinct_names(results: Sequence[Result]) -> list[str]:
    """Of tests that share a name, a CI server may show only the first."""
    names = [one_line(result.name) for result in results]
    taken, seen = set(names), Counter[str]()
    for place, name in enumerate(list(names)):
        seen[name] += 1
        if seen[name] > 1:
            while f"{name} ({seen[name]})" in taken:
                seen[name] += 1
            names[place] = f"{name} ({seen[name]})"
            taken.add(names[place])
    return names


def junit_xml(suite: str, results: Sequence[Result]) -> str:
    """A JUnit report for a CI server.

    Args:
        suite: The name of the suite.
        results: Each becomes a test: a failure if its exit status is 1, and an error if that is higher.

    Returns:
        The XML text.
    """
    codes = [EXIT_CODES[result.status] for result in results]
    counts = {"tests": len(codes), "failures": codes.count(1), "errors": sum(code > 1 for code in codes)}
    root = ET.Element("testsuites")
    tests = ET.SubElement(root, "testsuite", {"name": suite} | {key: str(count) for key, count in counts.items()})
    for result, code, name in zip(results, codes, _distinct_names(results), strict=True):
        test = ET.SubElement(tests, "testcase", classname=suite, name=name)
        if code:
            message = (
                summary(result) if isinstance(result, Comparison) else " ".join([f"{result.status}:", *result.notes])
            )
            problem = ET.SubElement(
                test, "failure" if code == 1 else "error", type=result.status, message=one_line(message)
            )
            problem.text = "\n".join(map(one_line, result.notes))
    ET.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ET.tostring(root, encoding="unicode") + "\n"
