"""Writes trial.csv in the layouts that haven cannot: big-endian files, and those that only SAS itself makes.

pandas writes the Stata files. The others are laid out here, and kept only if haven reads them back.
"""
import re
import struct
import subprocess

import numpy as np
import pandas as pd

TRIAL = pd.read_csv("trial.csv", float_precision="round_trip", parse_dates=["entry", "seen"])
TRIAL = TRIAL.fillna({"sex": "", "remark": ""})
LABELS = {"age": "Age at entry (years)", "crp": "C-reactive protein (mg/L)", "relapse": "Relapse by week 12"}


def write_stata():
    data = TRIAL.astype({"age": np.int8, "crp": np.float32, "arm": "category", "relapse": "category"})
    for version in (114, 117, 118, 119):
        # pandas writes strLs soundly only in a little-endian file.
        order, long_strings = ("<", {"convert_strl": ["site", "remark"]}) if version % 2 else (">", {})
        data.to_stata(f"pandas-{version}.dta", version=version, byteorder=order, write_index=False,
                      convert_dates={"entry": "td", "seen": "tc"}, variable_labels=LABELS,
                      time_stamp=pd.Timestamp("2021-03-01"), **long_strings)


def run_length(row):
    """COMPRESS=CHAR."""
    out = b""
    for match in re.finditer(rb"(.)\1{2,}|(?:(?!(.)\2\2).){1,200}", row, re.S):
        text, n = match[0], len(match[0])
        if match[1] is None:
            out += (bytes([0x80 + n - 1]) if n <= 64 else bytes([0, n - 64])) + text
        elif text[:1] in b"@ \0":
            kind = b"@ \0".index(text[:1]) << 4
            out += bytes([0xD0 + kind + n - 2]) if n <= 17 else bytes([0x50 + kind + ((n - 17) >> 8), (n - 17) & 255])
        else:
            out += (bytes([0xC0 + n - 3]) if n <= 18 else bytes([0x40 + ((n - 18) >> 8), (n - 18) & 255])) + text[:1]
    return out


def ross(row):
    """COMPRESS=BINARY."""
    items, at = [], 0
    while at < len(row):
        run = len(re.match(rb"(.)\1*", row[at:], re.S)[0])
        n = max(n for n in range(min(271, len(row) - at) + 1) if row[at:at + n] in row[:at])
        back = at - row.rindex(row[at:at + n], 0, at) - 3
        if run >= 3:
            item = [run - 3, row[at]] if run <= 18 else [0x10 + (run - 19) % 16, (run - 19) // 16, row[at]]
        elif n >= 3:
            item, run = ([(n << 4) + back % 16, back // 16] if n < 16 else [0x20 + back % 16, back // 16, n - 16]), n
        else:
            item, run = [row[at]], 1
        items.append(bytes(item))
        at += run
    groups = [items[i:i + 16] for i in range(0, len(items), 16)]
    return b"".join(struct.pack(">H", sum(0x8000 >> i for i, item in enumerate(group) if len(item) > 1))
                    + b"".join(group) for group in groups)


class SasFile:
    PAGE = 4096
    # Name, width and format. The age keeps only the leading bytes of its double.
    COLUMNS = [("crp", 8, ""), ("score", 8, "BEST"), ("entry", 8, "DATE"), ("seen", 8, "DATETIME"), ("age", 4, ""),
               ("id", 4, "$"), ("site", 8, "$"), ("sex", 1, "$"), ("arm", 7, "$"), ("relapse", 3, "$"), ("remark", 101, "$")]

    def __init__(self, order, word, compress=None, amended=False, deleted=False):
        self.order, self.word, self.compress, self.amended, self.deleted = order, word, compress, amended, deleted
        self.blocks = [bytearray(12) + {None: b"", run_length: b"SASYZCRL", ross: b"SASYZCR2"}[compress].ljust(8), bytearray(8)]
        self.rows = [self.row(patient) for _, patient in TRIAL.iterrows()]
        if deleted:
            self.rows[1:1] = self.rows[:1]
            self.rows[30:30] = self.rows[:1]
        self.length = len(self.rows[0])

    def pack(self, form, *values):
        return struct.pack(self.order + form.replace("W", "q" if self.word == 8 else "i"), *values)

    def row(self, patient):
        out = b""
        for name, width, form in self.COLUMNS:
            value = patient[name]
            if form == "$":
                out += value.encode("cp1252").ljust(width)
                continue
            if form.startswith("DATE"):
                value = (value - pd.Timestamp("1960-01-01")).total_seconds() / (86400 if form == "DATE" else 1)
            tag = {6: 2, 10: 27}.get(patient.name, 1)
            leading = (bytes([255, 255, 255 - tag, 0, 0, 0, 0, 0]) if np.isnan(value) else struct.pack(">d", value))[:width]
            out += leading if self.order == ">" else leading[::-1]
        return out

    def text(self, value, block=0):
        reference = self.pack("3H", block, len(self.blocks[block]), len(value))
        self.blocks[block] += value.encode() + bytes(-len(value) % 4)
        return reference

    def subheader(self, signature, body):
        sign = self.pack("W", signature) if signature < 0 else self.pack("I", signature).ljust(self.word, b"\0")
        return sign + body, 0, int(signature < 0 and signature != -1026)

    def listing(self, signature, entries):
        return self.subheader(signature, self.pack("H", len(entries) + 8).ljust(8, b"\0") + entries + bytes(self.word + 4))

    def block(self, number):
        return self.listing(-3, bytes(self.blocks[number][8:]))

    def description(self, on_mixed_page):
        names, places, formats, offset = b"", b"", [], 0
        for name, width, form in self.COLUMNS:
            names += self.text(name) + bytes(2)
            places += self.pack("WiHBB", offset, width, 0, 2 if form == "$" else 1, 0)
            references = self.text(form) + self.text(LABELS.get(name, ""), int(self.amended and name == "age"))
            formats.append(self.subheader(-1026, (bytes(2 * self.word + 22) + references).ljust(3 * self.word + 36, b"\0")))
            offset += width
        size = bytearray(self.pack("15W", 0, 0, 0, 0, self.length, len(self.rows), 0, 2 * self.deleted, len(self.COLUMNS),
                                   0, 0, 0, self.PAGE, 0, on_mixed_page).ljust(81 * self.word + 152, b"\0"))
        size[-118:-112] = self.pack("3H", 0, 12, 8 if self.compress else 0)
        return [self.subheader(0xF7F7F7F7, bytes(size)), self.subheader(0xF6F6F6F6, self.pack("2W", len(self.COLUMNS), 0)),
                self.block(0), self.listing(-1, names), self.listing(-4, places)] + formats

    def page(self, kind, subheaders, rows=(), deleted=None):
        page, end = bytearray(self.PAGE), self.PAGE
        head = bytes(3 * self.word) + self.pack("W4H", 0, kind | (0x80 if deleted else 0), len(subheaders) + len(rows), len(subheaders), 0)
        for content, storage, is_row in subheaders:
            end -= len(content)
            page[end:end + len(content)] = content
            head += self.pack("2W2B", end, len(content), storage, is_row).ljust(3 * self.word, b"\0")
        head += bytes(-len(head) % 8) + b"".join(rows)
        if deleted:
            head += (1 << 31 - deleted).to_bytes(4, "big")
        assert len(head) <= end
        page[:len(head)] = head
        return bytes(page)

    def write(self, name):
        if self.compress:
            stored = [(self.compress(row), 4, 1) if i % 7 else (row, 0, 1) for i, row in enumerate(self.rows)]
            pages = [self.page(0, self.description(0) + stored[:9]), self.page(0, stored[9:] + [(b"", 1, 0)])]
        else:
            pages = [self.page(0x200, self.description(8) + [(b"", 1, 0)], self.rows[:8], self.deleted and 1),
                     self.page(0x100, [], self.rows[8:24]), self.page(0x100, [], self.rows[24:], self.deleted and 6)]
        pages += [self.page(0x400, [self.block(1)])] if self.amended else []
        header, shift = bytearray(1024), self.word - 4
        header[12:32] = bytes.fromhex("c2ea8160b31411cfbd92080009c7318c181f1011")
        header[32] = header[35] = 0x33 if shift else 0x22
        header[37], header[39], header[70] = self.order == "<", ord("1"), 62
        header[84:164] = b"SAS FILE" + b"TRIAL".ljust(64) + b"DATA    "
        header[196 + shift:224 + 2 * shift] = self.pack("2iW", 1024, self.PAGE, len(pages)) + bytes(8) + b"9.0401M7"
        with open(name, "wb") as file:
            file.write(header + b"".join(pages))


def check_with_haven(name, reader):
    subprocess.run(["Rscript", "-e", f"""
        invisible(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
        want <- read.csv("trial.csv", encoding = "UTF-8")
        got <- haven::{reader}("{name}")
        for (column in c("id", "site", "age", "sex", "crp", "score", "arm", "relapse", "remark")) {{
          stopifnot(isTRUE(all.equal(as.vector(got[[column]]), want[[column]])))
        }}
        stopifnot(attr(got$age, "label") == "Age at entry (years)")"""], check=True)


def write_big_endian_spss():
    """Compressed, in Windows-1252, with a weight and with no count of its rows, as older programs write."""
    def ints(*values):
        return struct.pack(f">{len(values)}i", *values)

    columns = [(name, width if form == "$" else 0, {"DATE": 20, "DATETIME": 22, "$": 1}.get(form, 5))
               for name, width, form in SasFile.COLUMNS]
    out = b"$FL2" + b"@(#) SPSS DATA FILE".ljust(60) + ints(2, -1, 1, 5, -1) + struct.pack(">d", 100) + b"01 Mar 2100:00:00".ljust(84)
    for name, width, form in columns:
        label = LABELS.get(name, "").encode()
        shown = form << 16 | (width or 20) << 8
        out += ints(2, width, bool(label), 0, shown, shown) + name.upper().encode().ljust(8)
        out += ints(len(label)) + label + bytes(-len(label) % 4) if label else b""
        out += (ints(2, -1, 0, 0, 0, 0) + b" " * 8) * (max(width - 1, 0) // 8)
    names = "\t".join(f"{name.upper()}={name}" for name, _, _ in columns).encode()
    out += ints(6, 1) + b"A document".ljust(80) + ints(7, 3, 4, 8, 20, 0, 0, -1, 1, 1, 1, 1252)
    out += ints(7, 13, 1, len(names)) + names + ints(999, 0)
    slots = []
    for _, patient in TRIAL.iterrows():
        for name, width, form in columns:
            value = patient[name]
            if width:
                text = value.encode("cp1252").ljust(width + -width % 8)
                slots += [(253, part) if part.strip() else (254, b"") for part in re.findall(b".{8}", text, re.S)]
                continue
            value = (value - pd.Timestamp(0)).total_seconds() + 12_219_379_200 if form >= 20 else value
            whole = not np.isnan(value) and value == int(value) and -99 <= value <= 151
            slots.append((255, b"") if np.isnan(value) else (int(value) + 100, b"") if whole else (253, struct.pack(">d", value)))
    slots.append((252, b""))
    for i in range(0, len(slots), 8):
        out += bytes(code for code, _ in slots[i:i + 8]).ljust(8, b"\0") + b"".join(stored for _, stored in slots[i:i + 8])
    with open("big-endian.sav", "wb") as file:
        file.write(out)
    check_with_haven("big-endian.sav", "read_sav")


write_stata()
write_big_endian_spss()
for name, layout in {
    "mixed-page": SasFile("<", 4),
    "amended-label": SasFile(">", 8, amended=True),
    "compress-char": SasFile("<", 8, run_length),
    "compress-binary": SasFile(">", 4, ross),
}.items():
    layout.write(name + ".sas7bdat")
    check_with_haven(name + ".sas7bdat", "read_sas")
# haven 2.5 returns deleted rows as if they were there, so it cannot check this one.
SasFile("<", 8, deleted=True).write("deleted-rows.sas7bdat")
