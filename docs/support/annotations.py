"""Keeps internal names out of the types that the reference shows.

An alias such as ``Chain`` is spelled out. A type that would still name something internal, or that
says nothing, is left out: the docstring describes the value in words.
"""

from dataclasses import fields, replace
from typing import Any

import griffe

UNINFORMATIVE = {"object", "typing.Any"}


class PublicTypes(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_: Any) -> None:
        self._package = pkg
        public = [
            module[name] for module in (pkg, pkg["homology"]) for name in module.exports or ()
        ]
        self._public_paths = {each.canonical_path for each in public}
        for each in public:
            self._rewrite(each)

    def _rewrite(self, member: Any) -> None:
        member = member.final_target if member.is_alias else member
        if member.is_function:
            for parameter in member.parameters:
                parameter.annotation = self._shown(parameter.annotation)
            member.returns = self._shown(member.returns)
        elif member.is_attribute:
            member.annotation = self._shown(member.annotation)
        elif member.is_class:
            for inner in member.members.values():
                self._rewrite(inner)

    def _shown(self, annotation: Any) -> Any:
        if getattr(annotation, "canonical_path", None) in UNINFORMATIVE:
            return None
        try:
            return self._spelled_out(annotation)
        except LookupError:
            return None

    def _spelled_out(self, node: Any) -> Any:
        if isinstance(node, list):
            return [self._spelled_out(each) for each in node]
        if not isinstance(node, griffe.Expr):
            return node
        if not isinstance(node, griffe.ExprName):
            parts = {
                each.name: self._spelled_out(getattr(node, each.name)) for each in fields(node)
            }
            return replace(node, **parts)
        package, _, path = node.canonical_path.partition(".")
        if not path:
            return node.name  # as a name, the built-in list would link to a heading "list"
        if package != self._package.name:
            return node
        named = self._package[path]
        if named.is_attribute:
            return self._spelled_out(named.value)
        if named.canonical_path not in self._public_paths:
            raise LookupError(path)
        return node
