"""Every public name is in the reference, with its parameters and an example that runs."""

import ast
import doctest
import inspect
import re
from pathlib import Path

import pytest

import eulertrace as et

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "docs/reference"
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (et, et.families, et.homology)
    for name in module.__all__
    if not inspect.ismodule(getattr(module, name))
}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
MEMBERS = {
    f"{name}.{member}": value
    for name, owner in CLASSES.items()
    for member, value in vars(owner).items()
    if member == "__call__" or not member.startswith("_")
}
CALLABLES = PUBLIC | {name: value for name, value in MEMBERS.items() if inspect.isfunction(value)}
# Users are given these, and never call their constructors.
RETURNED_ONLY = (et.AssemblyComponent, et.homology.Distribution)


def shared_keywords():
    """The names in the first column of each section, by its heading."""
    sections = re.split(r"^## ", (REFERENCE / "keywords.md").read_text(), flags=re.M)[1:]
    return {
        section.partition("\n")[0].lower(): re.findall(
            r"`(\w+)`", " ".join(re.findall(r"^\| (.*?) \|", section, re.M))
        )
        for section in sections
    }


def parameters(value):
    if value in RETURNED_ONLY or (inspect.isclass(value) and issubclass(value, Exception)):
        return
    for each in inspect.signature(value).parameters.values():
        assert each.kind is not each.VAR_KEYWORD, f"help() hides the keywords of {value}"
        if each.name != "self":
            yield each.name


def described(value):
    """The entries of a docstring's sections, and the shared keywords to which it points."""
    text = inspect.getdoc(value)
    names = set(re.findall(r"^    \**(\w+): \S", text, re.M))
    for group in re.findall(r"\[([a-z ]+)\]\[\]", text):
        names.update(shared_keywords()[group])
    for other in re.findall(r"\*\*\w+: The keywords of \[.*\]\[(.*)\]", text):
        names.update(described(PUBLIC[other]))
    return names


def test_the_reference_lists_each_public_name_once():
    pages = "".join(page.read_text() for page in REFERENCE.glob("*.md"))
    expected = [*PUBLIC, "eulertrace.families", "eulertrace.homology"]
    assert sorted(re.findall(r"^::: (\S+)", pages, re.M)) == sorted(expected)


def test_each_parameter_is_described():
    missing = {name: set(parameters(value)) - described(value) for name, value in CALLABLES.items()}
    assert {name: names for name, names in missing.items() if names} == {}


def test_each_field_and_property_is_described():
    for name, value in MEMBERS.items():
        assert not isinstance(value, property) or value.__doc__, name
    for name, owner in CLASSES.items():
        # The fields of a dataclass are its parameters. Other classes assign theirs.
        assigned = re.findall(r"self\.([a-z]\w*)(?=(?:, self\.\w+)* = )", inspect.getsource(owner))
        assert set(assigned) <= described(owner), name


def test_each_function_class_and_method_has_an_example():
    assert [name for name, value in CALLABLES.items() if ">>> " not in (value.__doc__ or "")] == []


def docstrings_with_examples():
    """From the source, so that internal ones are run too and no module need be imported."""
    for path in sorted(ROOT.glob("src/**/*.py")):
        source = path.read_text()
        for node in ast.walk(ast.parse(source if ">>> " in source else "")):
            documented = isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
            if documented and ">>> " in (text := ast.get_docstring(node) or ""):
                yield pytest.param(text, id=getattr(node, "name", path.parent.name))


@pytest.mark.usefixtures("beside_examples")
@pytest.mark.parametrize("text", list(docstrings_with_examples()))
def test_each_example_runs(text):
    # Nothing but ``et`` is given, as when a user pastes the example.
    example = doctest.DocTestParser().get_doctest(text, {"et": et}, "docstring", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert failed == 0 < attempted
