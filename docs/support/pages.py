"""MkDocs hooks that make the pages which are not under docs/, and point links at them.

The Markdown files are also read on a git host, so their links are relative to the repository.
README.md becomes the home page, and any other file outside docs/ that is linked to gets a page that
shows it. A link that leads nowhere is left alone, so that MkDocs reports it.
"""

import posixpath
import re
from pathlib import Path

import click
from click.testing import CliRunner
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

from eulertrace.cli import main

ROOT = Path(__file__).resolve().parents[2]
HOME = "index.md"
HELP_MARK = "<!-- each command's help -->"
# Code comes first, so that what looks like a link inside it is passed over.
CODE_OR_LINK = re.compile(r"^```.*?^```|`[^`\n]*`|(?<=\]\()(?P<path>[^):#\s]+)", re.M | re.S)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    files.append(File.generated(config, HOME, abs_src_path=str(ROOT / "README.md")))
    for page in files.documentation_pages():
        for link in CODE_OR_LINK.finditer(page.content_string):
            if (target := _target(link, page)) and _place(target) not in files.src_uris:
                files.append(_showing(target, config))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    def moved(link: re.Match[str]) -> str:
        if target := _target(link, page.file):
            return posixpath.relpath(_place(target), posixpath.dirname(page.file.src_uri) or ".")
        return link[0]

    markdown = _bare_pipes(CODE_OR_LINK.sub(moved, markdown))
    return markdown.replace(HELP_MARK, _help()) if HELP_MARK in markdown else markdown


def _target(link: re.Match[str], page: File) -> Path | None:
    """The file of the repository to which a link leads, if there is one."""
    if not (link["path"] and page.abs_src_path):
        return None
    target = (Path(page.abs_src_path).parent / link["path"]).resolve()
    return target if target.is_file() and target.is_relative_to(ROOT) else None


def _place(target: Path) -> str:
    """Where a file of the repository is among the site's sources."""
    path = target.relative_to(ROOT).as_posix()
    if path == "README.md":
        return HOME
    if path.startswith("docs/") and target.suffix != ".py":
        return path.removeprefix("docs/")
    # MkDocs passes over names that start with a dot.
    return f"files/{path.lstrip('.')}.md"


def _showing(target: Path, config: MkDocsConfig) -> File:
    language = {".py": "python", ".cff": "yaml", ".yml": "yaml"}.get(target.suffix, "text")
    text = f"# {target.relative_to(ROOT)}\n\n````{language}\n{target.read_text('utf-8')}\n````\n"
    return File.generated(config, _place(target), content=text, inclusion=InclusionLevel.NOT_IN_NAV)


def _bare_pipes(markdown: str) -> str:
    """A git host needs a backslash before a pipe in a table's code. MkDocs would show it."""

    def in_row(row: re.Match[str]) -> str:
        return re.sub(r"`[^`]*`", lambda code: code[0].replace(r"\|", "|"), row[0])

    return re.sub(r"^\|.*", in_row, markdown, flags=re.M)


def _help() -> str:
    sections = []
    for words in ([], *([name] for name in main.list_commands(click.Context(main)))):
        result = CliRunner().invoke(main, [*words, "--help"], catch_exceptions=False)
        sections.append(f"## {' '.join([str(main.name), *words])}\n\n```text\n{result.stdout}```")
    return "\n\n".join(sections)
