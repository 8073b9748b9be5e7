"""Self-contained HTML pages, from the templates in `conformance/reporting/templates`."""

import base64
import io
from functools import cache
from typing import TYPE_CHECKING, Any

import jinja2

from conformance.core.printable import printable
from conformance.reporting.wording import DISCLAIMER
from gbas_ref import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def render_page(template: str, **context: Any) -> str:
    """Every value is escaped. A template extends `page.html`, and fills its blocks `title` and `content`."""
    return _environment().get_template(template).render(**context)


def figure_uri(figure: "Figure") -> str:
    """The figure as the `src` of an image. Inside an image, no text can become markup."""
    import matplotlib

    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "gbas"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("conformance.reporting"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.globals |= {"disclaimer": DISCLAIMER, "suite_version": __version__}
    return environment
