"""Notes under a standard notebook's cell: that this survey does not use it, or that it is not the kit's."""

import ast
from functools import cache

from IPython.core.getipython import get_ipython

from depmlib._notebook.display import say
from depmlib._notebook.in_process import code_cells
from depmlib._notebook.output import Output
from depmlib._shared.sources import packaged
from depmlib._shared.words import word


@cache
def _kits_cells(step: str) -> set[str]:
    return {ast.dump(ast.parse(source)) for source, _ in code_cells(packaged().notebook(step).read_bytes())}


class _Marker(ast.NodeTransformer):
    """IPython shows it each cell before running it."""

    def visit_Module(self, cell: ast.Module) -> ast.Module:
        shell = get_ipython()
        names = shell.user_ns if shell else {}
        name = "survey" if "survey" in names else "series"
        output = names.get(name)
        if not (isinstance(output, Output) and output.marks_cells):
            return cell
        code = ast.dump(cell)
        sets_parameters = "Name(id='run_folder', ctx=Store())" in code
        if cell.body and not sets_parameters and code not in _kits_cells(output.name):
            output.is_edited = True
            say(word("notebook.edited"), strong=True)
        match cell.body:
            case [ast.If(orelse=[]) as condition]:
                condition.orelse = ast.parse(f"{name}.pass_over()").body
        return cell


def mark_cells() -> None:
    """From now on, in this kernel."""
    shell = get_ipython()
    if shell and not any(isinstance(known, _Marker) for known in shell.ast_transformers):
        shell.ast_transformers.append(_Marker())
