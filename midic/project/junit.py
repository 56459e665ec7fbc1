"""Test results as JUnit XML."""

from typing import NamedTuple
from xml.etree import ElementTree

from midic.diagnostics.wording import printable


class Case(NamedTuple):
    name: str
    # The lines of a failed comparison, with its verdict last.
    differences: list[str]
    # What kept the comparison from being made.
    errors: list[str]
    # What is worth saying and is no failure.
    remark: str = ""


def junit_report(cases: list[Case]) -> bytes:
    counts = {
        "tests": str(len(cases)),
        "failures": str(sum(bool(case.differences) and not case.errors for case in cases)),
        "errors": str(sum(bool(case.errors) for case in cases)),
    }
    root = ElementTree.Element("testsuites", counts)
    suite = ElementTree.SubElement(root, "testsuite", {"name": "midic", **counts, "skipped": "0"})
    for case in cases:
        element = ElementTree.SubElement(suite, "testcase", classname="midic", name=case.name)
        if texts := case.errors or case.differences:
            # XML cannot hold control characters at all, even escaped.
            lines = [printable(line) for text in texts for line in text.split("\n")]
            tag, message = ("error", lines[0]) if case.errors else ("failure", lines[-1])
            ElementTree.SubElement(element, tag, message=message, type=tag).text = "\n".join(lines)
    ElementTree.indent(root)
    report: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return report + b"\n"
