"""Tells a sequence file's format from its first line, and reads its records one at a time."""

import os
import re
from collections.abc import Iterator
from itertools import chain

from eulertrace.applications.sequences import fasta, fastq, flat_files
from eulertrace.applications.sequences.records import Lines, Record, Remarks
from eulertrace.errors import InputError
from eulertrace.formats.text.decoding import Path, lines_of, naming, peek, read_bytes, text_blocks
from eulertrace.signatures import keywords

_OTHER_BINARY = {
    b"BAM\x01": "BAM",
    b"CRAM\x02": "CRAM",
    b"CRAM\x03": "CRAM",
    b"\x43\x27\x41\x1a": "2bit",
    b"ABIF\x00": "an ABI trace",
    b"NCBI.sra": "an SRA archive",
    b"\x09\x00\x00\x00\x0eSnapGene": "a SnapGene file",
}
_GFA = "GFA, an assembly graph, which `eulertrace structures` reads"
_OTHER_TEXT = {
    r"@(?:HD|SQ|RG|PG)\t[A-Z]{2}:|[^\t>@]+\t\d+\t[^\t]+\t\d+\t\d+\t": "SAM",
    r"H\t\w\w:[A-Z]:|S\t\S+\t|L\t\S+\t[+-]\t": _GFA,
    r"##gff-version": "GFF",
    r"##fileformat=VCF": "VCF",
    r"# STOCKHOLM \d": "a Stockholm alignment",
    r"(?i)#NEXUS$": "NEXUS",
    r"CLUSTAL\b": "a Clustal alignment",
    r"\d+\s+\d+$": "a PHYLIP alignment or a table",
}
_CHECKED_BYTES = 1 << 30


@keywords()
def read_fasta(
    path: Path, *, encoding: str | None = None, keep_masks: bool = False
) -> Iterator[tuple[str, str]]:
    """Read the records of a FASTA, FASTQ, GenBank or EMBL file, one at a time.

    Args:
        path: The file, which may be compressed with gzip, bzip2 or xz; or "-" for standard input.
        encoding: The encoding of text that is not UTF-8 and does not mark its own.
        keep_masks: Keep the case of the letters. By default they come in upper case.

    Yields:
        The name and the letters of each record. The name is the first word of a FASTA header. A
        file of bare letters is one record, named "sequence".

    Raises:
        InputError: The file is missing or malformed, or holds no sequence.

    Warns:
        InputWarning: A record is skipped for being empty, or the file marks it as circular; or
            bare lines are joined that may be separate sequences.

    Examples:
        >>> next(et.read_fasta("examples/sequences.fa"))
        ('short', 'ACCCACGATGATG')
    """
    remarks = Remarks()
    for record in read_records(path, encoding, remarks):
        if record.circular:
            remarks.add(record.name, "marked circular, which a count needs as circular=True")
        yield record.name, record.sequence if keep_masks else record.sequence.upper()
    remarks.sum_up()


def read_records(
    path: Path, encoding: str | None, remarks: Remarks, k: int | None = None
) -> Iterator[Record]:
    """The records that have letters. The file may be of any size. A list of k-mers is refused."""
    with naming(path):
        found = False
        for record in _records(_lines(path, encoding)):
            if record.widths == {k}:
                raise InputError(
                    f"line {record.line}: this looks like a list of {k}-mers, which is not read;"
                    " give the sequence, or add a header such as >name if these lines are one"
                )
            if record.widths:
                remarks.add(record.name, "its lines are joined; separate records need > headers")
            if record.sequence:
                found = True
                yield record
            else:
                remarks.add(record.name, "skipped for having no sequence")
        if not found:
            raise InputError("the input holds no sequence")


def _lines(path: Path, encoding: str | None) -> Lines:
    if path != "-" and os.path.isfile(path):
        # Compressed data has its checksum at the end, so damage is looked for before any result.
        size = 0
        for chunk in read_bytes(path):
            if (size := size + len(chunk)) > _CHECKED_BYTES:
                break
    head, chunks = peek(read_bytes(path))
    for magic, kind in _OTHER_BINARY.items():
        if head.startswith(magic):
            raise InputError(f"this is {kind}; convert it to FASTA or FASTQ")
    return enumerate(lines_of(text_blocks(chunks, encoding)), 1)


def _records(lines: Lines) -> Iterator[Record]:
    for number, raw in lines:
        line = raw.strip()
        for pattern, kind in _OTHER_TEXT.items():
            if re.match(pattern, line):
                raise InputError(f"line {number}: this is {kind}; give its sequences as FASTA")
        if line and line[0] not in ";#":
            break
    else:
        return iter(())
    whole = chain([(number, raw)], lines)
    if line[0] == "@":
        return fastq.read(whole)
    if re.match(r"LOCUS\s", raw.lstrip()):
        return flat_files.read(whole, flat_files.GENBANK)
    if re.match(r"ID\s", line):
        return flat_files.read(whole, flat_files.EMBL)
    if re.match(r"\w+\.\w+ +Genetic Sequence Data Bank", line):
        return flat_files.read(_from_first_locus(lines), flat_files.GENBANK)
    return fasta.read(whole)


def _from_first_locus(lines: Lines) -> Lines:
    """The files of a GenBank release begin with a few lines about the release."""
    for number, line in lines:
        if line.startswith("LOCUS"):
            return chain([(number, line)], lines)
    return lines
