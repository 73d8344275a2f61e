"""BreedingData as bytes: a zip of one JSON document and NumPy arrays, with no pickle in it.

Every stored plan keeps one for good, so `load` must go on reading each version that `dump` has written.
"""

import io
import json
import zipfile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from herds.breeding.data import BreedingData, Lineage
from herds.breeding.plain import check_version, from_plain, to_plain
from herds.files.records import CowRecord, SireRecord
from herds.pedigree.graph import Pedigree

VERSION = 1
_DOCUMENT = "data.json"
_VECTORS = ("cow_net_merit", "estimated", "cow_depth", "sire_depth")


def dump(data: BreedingData) -> bytes:
    document: dict[str, Any] = {
        "version": VERSION,
        "cows": [to_plain(cow) for cow in data.cows],
        "sires": [to_plain(sire) for sire in data.sires],
        "cow_recessives": list(data.cow_transmits),
        "sire_recessives": list(data.sire_transmits),
        "locked": list(data.locked.items()),
        "warnings": data.warnings,
    }
    arrays: dict[str, NDArray[Any]] = {
        **{name: getattr(data, name) for name in _VECTORS},
        "kinship_low": data.kinship.astype(np.uint16),
        "kinship_high": (data.kinship >> 16).astype(np.int8),
        "cow_transmits": np.array(list(data.cow_transmits.values())),
        "sire_transmits": np.array(list(data.sire_transmits.values())),
    }
    if lineage := data.lineage:
        pedigree = lineage.pedigree
        document |= {"ids": lineage.ids, "names": lineage.names}
        arrays["pedigree"] = np.array([pedigree.sire, pedigree.dam, pedigree.layer], np.int32)
        arrays["places"] = np.concatenate([lineage.cows, lineage.sires]).astype(np.int32)

    # A bare ZipInfo has a fixed date, so equal data gives equal bytes.
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        text = json.dumps(document, separators=(",", ":"))
        archive.writestr(zipfile.ZipInfo(_DOCUMENT), text, zipfile.ZIP_DEFLATED, 1)
        for name, array in arrays.items():
            np.save(member := io.BytesIO(), array, allow_pickle=False)
            # The low bits of kinship are noise unless the pedigree is shallow, and noise is slow to deflate.
            noisy = name == "kinship_low" and len(np.unique(array.flat[:4096])) > 1024
            method = zipfile.ZIP_STORED if noisy else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), member.getbuffer(), method, 1)
    return buffer.getvalue()


def load(blob: bytes) -> BreedingData:
    with zipfile.ZipFile(io.BytesIO(blob)) as archive:
        document = json.loads(archive.read(_DOCUMENT))
        check_version(document["version"], VERSION)
        arrays: dict[str, NDArray[Any]] = {
            name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)), allow_pickle=False)
            for name in archive.namelist()
            if name != _DOCUMENT
        }
    kinship = arrays["kinship_high"].astype(np.int32)
    kinship <<= 16
    kinship |= arrays["kinship_low"]
    lineage = None
    if "pedigree" in arrays:
        cows, sires = np.split(arrays["places"].astype(np.intp), [len(kinship)])
        pedigree = Pedigree(*arrays["pedigree"].astype(np.intp))
        lineage = Lineage(pedigree, document["ids"], document["names"], cows, sires)
    return BreedingData(
        cows=tuple(from_plain(CowRecord, cow) for cow in document["cows"]),
        sires=tuple(from_plain(SireRecord, sire) for sire in document["sires"]),
        kinship=kinship,
        cow_transmits=dict(zip(document["cow_recessives"], arrays["cow_transmits"], strict=True)),
        sire_transmits=dict(zip(document["sire_recessives"], arrays["sire_transmits"], strict=True)),
        locked=dict(document["locked"]),
        warnings=tuple(document["warnings"]),
        lineage=lineage,
        **{name: arrays[name] for name in _VECTORS},
    )
