"""Reading a JUnit report as others do."""

import functools
from pathlib import Path

import junitparser
import xmlschema


@functools.cache
def _schema():
    return xmlschema.XMLSchema(Path(__file__).with_name("junit.xsd"))


def valid_suites(document):
    _schema().validate(document)
    return list(junitparser.JUnitXml.fromstring(document.encode()))


def properties(suite):
    return {entry.name: entry.value for entry in suite.properties()}
