"""The lecture's QR codes: made in advance for the recorded positions, and in the page for any other."""

import segno


def code_for(address: str) -> dict[str, str]:
    # Choosing the best of the eight masks takes several times as long, and any of them is valid.
    return {"address": address, "image": segno.make_qr(address, mask=2).png_data_uri()}
