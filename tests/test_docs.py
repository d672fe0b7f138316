"""Runs the examples: in the docs, in each command's help, and under examples/."""

import doctest
import math
import re
import runpy
import shlex
from pathlib import Path

import click
import pytest

from eulertrace import __version__
from eulertrace.cli import main
from eulertrace.counting.question import Question
from eulertrace.formats.family_names import named_family
from eulertrace.runtime.resources import Resources
from eulertrace.touring.estimation import estimate_count

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]

pytestmark = pytest.mark.usefixtures("beside_examples")


def blocks(language):
    return [
        pytest.param(block, id=page.stem)
        for page in PAGES
        for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)
    ]


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_the_docs_show(cli, block):
    for session in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, _, expected = session.partition("\n")
        result = cli(*shlex.split(command)[1:])
        assert (result.exit_code, result.stdout) == (0, expected)


@pytest.mark.parametrize("block", blocks("python"))
def test_python_prints_what_the_docs_show(block, capsys):
    exec(block, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"^print.*  # (.*)", block, re.M)


@pytest.mark.parametrize("block", blocks("pycon"))
def test_interpreter_sessions(block):
    session = doctest.DocTestParser().get_doctest(block, {}, "docs", None, 0)
    assert doctest.DocTestRunner().run(session).failed == 0 < len(session.examples)


@pytest.mark.parametrize("name", main.list_commands(click.Context(main)))
def test_each_help_has_examples_that_run(cli, name):
    examples = re.findall(r"^ +eulertrace (.*)", cli(name, "--help").stdout, re.M)
    assert examples
    for example in examples:
        result = cli(*shlex.split(example))
        assert (result.exit_code, example.split()[0], bool(result.stdout)) == (0, name, True)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("tours.py", "44 ways from a"),
        ("ambiguity.py", "short, k = 2: 27"),
        ("patrol.py", "4.3 km"),
        ("paper.py", "3282"),
        ("house.py", "44 trails from a"),
        ("circles.py", "672 non-crossing tours"),
    ],
)
def test_the_example_scripts(script, expected, capsys):
    runpy.run_path(f"examples/{script}", run_name="__main__")
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize(
    ("family", "value"),
    re.findall(r"^([a-z]+:[\d,]+) +(\d+)$", (ROOT / "docs/records.md").read_text(), re.M),
)
def test_each_record_agrees_with_an_estimate(family, value):
    graph = named_family(family)
    # An exact count would come from the engine that made the record, and check nothing.
    question = Question.ask(graph, up_to_reversal=True)
    result = estimate_count(question, 1, 0.025, Resources(), exact=False)
    assert result.method == "particle filter"
    assert abs(result.log10 - math.log10(int(value))) < math.log10(1.05)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_the_citation_is_of_this_version():
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
