"""The pages of the API reference. mkdocstrings fills them from the docstrings."""

import paper_repro

_SOLVERS = ["solve", "solve_channel", "mesolve", "solve_local"]
_EXPORT = ["export_circuits", "recombine"]
_OTHERS = [name for name in paper_repro.__all__ if name not in [*_SOLVERS, *_EXPORT, "Result"]]

# Each page's title, and the names on it within `paper_repro`.
_PAGES = {
    "solvers": ("Solvers", _SOLVERS),
    "results": ("Results", ["Result", *_OTHERS, "local.LocalResult"]),
    "circuits": (
        "Circuits and export",
        [
            *_EXPORT,
            "circuits.block_encode",
            "circuits.lower",
            "local.plan_local",
            "local.LocalPlan",
        ],
    ),
    "paper": (
        "The paper's algorithm and model",
        ["minimal", "authors.terms", "authors.circuit", "paper.fmo", "reference.mesolve"],
    ),
}


def build_reference_pages() -> dict[str, str]:
    """The Markdown of each page, by its path in the site."""
    return {
        f"api/{page}.md": "\n\n".join([f"# {title}", *(f"::: paper_repro.{n}" for n in names)])
        for page, (title, names) in _PAGES.items()
    }
