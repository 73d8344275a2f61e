"""BreedingData as bytes: a zip of JSON documents and NumPy arrays, with no pickle in it.

Every stored plan keeps one for good, so `load` must go on reading each version that `dump` has written.
"""

import io
import json
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herds.breeding.data import BreedingData, Lineage, is_thin
from herds.breeding.plain import check_version, from_plain, to_plain
from herds.files.records import CowRecord, SireRecord
from herds.pedigree.graph import PedigreeGraph
from wording import restored, stored

VERSION = 2  # adds estimates, breeds and assumed prices, and gives the bulls a document of their own
_DOCUMENT, _BULLS = "data.json", "bulls.json"
_VECTORS = ("cow_net_merit", "estimated", "cow_depth", "sire_depth")


def dump(data: BreedingData) -> bytes:
    return _zipped(_bulls(data) | _herd(data))


def dump_apart(data: BreedingData) -> tuple[bytes, bytes]:
    """The bulls' records, and the far larger rest, which a change of prices leaves as it is."""
    return _zipped(_bulls(data)), _zipped(_herd(data))


def _bulls(data: BreedingData) -> dict[str, Any]:
    sires = [to_plain(sire) for sire in data.sires]
    return {
        _BULLS: {
            "version": VERSION,
            "sires": sires,
            "beef_sires": [to_plain(sire) for sire in data.beef_sires],
            "warnings": stored(data.warnings),
            "assumed_prices": data.assumed_prices,
        }
    }


def _herd(data: BreedingData) -> dict[str, Any]:
    document: dict[str, Any] = {
        "version": VERSION,
        "cows": [to_plain(cow) for cow in data.cows],
        "cow_recessives": list(data.cow_transmits),
        "sire_recessives": list(data.sire_transmits),
        "locked": list(data.locked.items()),
        "cow_breeds": data.cow_breeds,
        "sire_breeds": data.sire_breeds,
        "inbreeding_basis": data.inbreeding_basis,
        "inbreeding_is_floor": data.inbreeding_is_floor,
    }
    arrays: dict[str, NDArray[Any]] = {
        **{name: getattr(data, name) for name in _VECTORS},
        "cow_transmits": np.array(list(data.cow_transmits.values())),
        "sire_transmits": np.array(list(data.sire_transmits.values())),
    }
    for name in ("kinship", "before_estimate"):
        if (matrix := getattr(data, name)) is not None:
            arrays |= {
                f"{name}_low": matrix.astype(np.uint16),
                f"{name}_high": (matrix >> 16).astype(np.int8),
            }
    if lineage := data.lineage:
        pedigree = lineage.pedigree
        document |= {
            "ids": lineage.ids,
            "names": lineage.names,
            "ancestor_traits": list(lineage.traits.items()),
        }
        arrays["pedigree"] = np.array([pedigree.sire, pedigree.dam, pedigree.layer], np.int32)
        arrays["places"] = np.concatenate([lineage.cows, lineage.sires]).astype(np.int32)
    return {_DOCUMENT: document} | {f"{name}.npy": array for name, array in arrays.items()}


def _zipped(members: dict[str, Any]) -> bytes:
    # A bare ZipInfo has a fixed date, so equal data gives equal bytes.
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            method, member = zipfile.ZIP_DEFLATED, io.BytesIO()
            if name.endswith(".json"):
                member.write(json.dumps(content, separators=(",", ":")).encode())
            else:
                np.save(member, content, allow_pickle=False)
            # The low bits of kinship are noise unless the pedigree is shallow, and noise is slow to deflate.
            if name.endswith("_low.npy") and len(np.unique(content.flat[:4096])) > 1024:
                method = zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), member.getbuffer(), method, 1)
    return buffer.getvalue()


def _matrix(arrays: dict[str, NDArray[Any]], name: str) -> NDArray[np.int32]:
    matrix = arrays.pop(f"{name}_high").astype(np.int32)
    matrix <<= 16
    matrix |= arrays.pop(f"{name}_low")
    return matrix


def load(blob: bytes, rest: bytes = b"") -> BreedingData:
    """Reads what `dump` wrote, or the two parts from `dump_apart`."""
    document: dict[str, Any] = {}
    arrays: dict[str, NDArray[Any]] = {}
    for part in filter(None, (blob, rest)):
        with zipfile.ZipFile(io.BytesIO(part)) as archive:
            for name in archive.namelist():
                if name.endswith(".json"):
                    document |= json.loads(archive.read(name))
                    check_version(document["version"], VERSION)
                else:
                    member = io.BytesIO(archive.read(name))
                    arrays[name.removesuffix(".npy")] = np.load(member, allow_pickle=False)
    kinship = _matrix(arrays, "kinship")
    lineage = None
    if "pedigree" in arrays:
        cows, sires = np.split(arrays["places"].astype(np.intp), [len(kinship)])
        pedigree = PedigreeGraph(*arrays["pedigree"].astype(np.intp))
        lineage = Lineage(
            pedigree,
            document["ids"],
            document["names"],
            cows,
            sires,
            dict(document.get("ancestor_traits", ())),
        )
    return BreedingData(
        cows=tuple(from_plain(CowRecord, cow) for cow in document["cows"]),
        sires=tuple(from_plain(SireRecord, sire) for sire in document["sires"]),
        kinship=kinship,
        cow_transmits=dict(zip(document["cow_recessives"], arrays["cow_transmits"], strict=True)),
        sire_transmits=dict(zip(document["sire_recessives"], arrays["sire_transmits"], strict=True)),
        locked=dict(document["locked"]),
        warnings=tuple(restored(document["warnings"])),
        lineage=lineage,
        beef_sires=tuple(from_plain(SireRecord, sire) for sire in document.get("beef_sires", ())),
        cow_breeds=tuple(document.get("cow_breeds", ())),
        sire_breeds=tuple(document.get("sire_breeds", ())),
        assumed_prices=tuple(document.get("assumed_prices", ())),
        inbreeding_basis=document.get("inbreeding_basis", "pedigree"),
        inbreeding_is_floor=document.get(
            "inbreeding_is_floor", is_thin(arrays["cow_depth"], arrays["sire_depth"])
        ),
        before_estimate=_matrix(arrays, "before_estimate") if "before_estimate_low" in arrays else None,
        **{name: arrays[name] for name in _VECTORS},
    )
