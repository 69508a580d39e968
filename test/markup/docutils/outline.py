"""Reads a JSON list of RST texts and prints, for each, the outline of docutils' tree and whether it found a fault.

An outline is a list of tokens: ["open", name], ["close", name] and ["text", text].
"""
import json
import sys
from html.parser import HTMLParser

from docutils import nodes
from docutils.core import publish_doctree
from docutils.parsers.rst import directives, roles
from docutils.parsers.rst.directives.body import MathBlock


class SphinxMath(MathBlock):
    option_spec = dict.fromkeys(["label", "name", "class", "nowrap", "no-wrap"], directives.unchanged)


directives.register_directive("math", SphinxMath)
roles.register_generic_role("eq", type("equation_link", (nodes.inline,), {}))

SETTINGS = {
    "report_level": 2,
    "halt_level": 5,
    "warning_stream": False,
    "doctitle_xform": False,
    "docinfo_xform": False,
    "file_insertion_enabled": False,
    "syntax_highlight": "none",
    "_disable_config": True,
}

NAMES = {
    "p": "paragraph rubric subtitle",
    "ul": "bullet_list",
    "li": "list_item",
    "dl": "definition_list field_list option_list",
    "dt": "field_name",
    "dd": "definition field_body description",
    "pre": "literal_block doctest_block",
    "blockquote": "block_quote",
    "code": "literal",
    "em": "emphasis",
    "cite": "title_reference",
    "sub": "subscript",
    "sup": "superscript",
    "abbr": "abbreviation acronym",
    "hr": "transition",
    "tr": "row",
    "line-block": "line_block",
    "footnote": "citation",
    **{name: name for name in "strong table thead tbody line figure legend topic sidebar compound container".split()},
}
NAMES = {node: name for name, known in NAMES.items() for node in known.split()} | {"footnote": "footnote"}
UNSEEN = {"comment", "system_message", "substitution_definition", "colspec", "pending"}


class RawHtml(HTMLParser):
    def __init__(self, out):
        super().__init__()
        self.out = out

    def handle_starttag(self, tag, attrs):
        if tag in NAMES.values():
            self.out.append(["open", tag])

    def handle_endtag(self, tag):
        if tag in NAMES.values():
            self.out.append(["close", tag])

    def handle_data(self, data):
        self.out.append(["text", data.strip("\n")])


def name_of(node):
    kind = node.tagname
    if kind == "enumerated_list":
        types = {"arabic": "1", "loweralpha": "a", "upperalpha": "A", "lowerroman": "i", "upperroman": "I"}
        return f"ol {types[node['enumtype']]} {node.get('start', 1)}"
    if kind == "entry":
        return f"cell {node.get('morecols', 0) + 1} {node.get('morerows', 0) + 1}"
    if kind in ("reference", "footnote_reference", "citation_reference"):
        return f"a {node.get('refuri', '#')}"
    if kind == "image":
        return f"img {node['uri']}"
    if kind == "title" and node.parent.tagname == "section":
        depth, parent = 0, node.parent
        while parent.tagname == "section":
            depth, parent = depth + 1, parent.parent
        return f"h{min(depth, 6)}"
    if kind == "title":
        return "caption" if node.parent.tagname == "table" else "p"
    if isinstance(node, nodes.Admonition):
        return "admonition"
    return NAMES.get(kind)


def add(node, out):
    def wrap(name, *parts):
        out.append(["open", name])
        for part in parts:
            add(part, out)
        out.append(["close", name])

    if isinstance(node, str):
        return out.append(["text", node.astext() if isinstance(node, nodes.Text) else node])
    kind = node.tagname
    children = node.children
    if kind in UNSEEN or "system-messages" in node["classes"]:
        return None
    if kind in ("math", "equation_link"):
        return wrap(kind)
    if kind == "math_block":
        return wrap("math")
    if kind == "raw":
        return RawHtml(out).feed(node.astext()) if "html" in node["format"].split() else None
    if kind == "definition_list_item":
        term = [part for child in children[1:-1] for part in (" : ", child)]
        wrap("dt", children[0], *term)
        return add(children[-1], out)
    if kind == "option_group":
        return wrap("dt", ", ".join(option.astext() for option in children))
    if kind == "attribution":
        return wrap("p", "— ", *children)
    if kind in ("label", "footnote_reference", "citation_reference"):
        children = ["[", *children, "]"]
    if isinstance(node, nodes.Admonition) and kind != "admonition":
        children = [nodes.paragraph(text=kind.capitalize()), *children]
    name = name_of(node)
    if name:
        return wrap(name, *children)
    for child in children:
        add(child, out)
    return None


def outline(text):
    tree = publish_doctree(text, settings_overrides=SETTINGS)
    tokens = []
    add(tree, tokens)
    messages = tree.parse_messages + tree.transform_messages + list(tree.findall(nodes.system_message))
    return {"tokens": tokens, "faulty": any(message["level"] >= 2 for message in messages)}


json.dump([outline(text) for text in json.load(sys.stdin)], sys.stdout)
