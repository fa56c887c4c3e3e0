from odorcalc.refusal import Refusal
from odorcalc.text import text

MAX_SHAPES = 20_000
MAX_CORNERS = 2_000_000


def check_map_size(name: str, *, shapes: int = 0, corners: int = 0) -> None:
    if shapes > MAX_SHAPES or corners > MAX_CORNERS:
        raise Refusal(
            name,
            text(
                f"図形が上限（{MAX_SHAPES:,} 個、頂点 {MAX_CORNERS:,} 点）を超えています。"
                "必要な市区町村の分だけを書き出してください。",
                f"The map is over the limit of {MAX_SHAPES:,} shapes or {MAX_CORNERS:,} corners. "
                "Export only the municipalities that you need.",
            ),
        )
