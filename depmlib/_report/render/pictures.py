"""Copies an author's picture in a form that HTML, PDF and Word all show."""

import io
import shutil
from pathlib import Path

from depmlib._shared.errors import RenderError

_PPI = 240
#: A drawing keeps its own size, but is no wider than the page.
_PAGE = """#set page(width: auto, height: auto, margin: 0pt)
#context {{
  let drawing = image("{name}")
  if measure(drawing).width > 17cm {{ image("{name}", width: 17cm) }} else {{ drawing }}
}}"""


def copy_picture(file: Path, stem: Path) -> Path:
    """Write `stem` with a suffix: a PNG or JPEG as it is, and any other picture as a PNG."""
    suffix = file.suffix.lower()
    if suffix in (".png", ".jpg", ".jpeg"):
        return shutil.copyfile(file, stem.with_suffix(suffix))
    import typst
    from PIL import Image

    target = stem.with_suffix(".png")
    try:
        if suffix in (".svg", ".pdf"):
            source = _PAGE.format(name=file.name.replace('"', '\\"')).encode()
            pixels = typst.Compiler(source, root=file.parent).compile(format="png", ppi=_PPI)
            assert isinstance(pixels, bytes)
            Image.open(io.BytesIO(pixels)).save(target, dpi=(_PPI, _PPI))
        else:
            with Image.open(file) as picture:
                picture.convert("RGBA").save(target, dpi=picture.info.get("dpi", (96, 96)))
    except (typst.TypstError, OSError) as error:
        raise RenderError(f"{file} cannot be read as a picture ({error}). Save it as PNG.") from error
    return target
