import bz2
import gzip
import lzma

import pytest

from eulertrace import InputError, InputWarning, read_fasta
from eulertrace.applications.sequences import letters

FASTA = ">a first\nACCAGC\nATGATG\n\n>b\nacccacgatg atg\n"
FASTQ = "@a first\nACCAGCATGATG\n+\n@IIIIIIIIIII\n@b\nACCCACGATGATG\n+b\n>IIIIIIIIIIII\n"
WRAPPED = "@a\nACCAG\nCATGA\nTG\n+\n@IIII\n+IIII\n@b\n@b\nACCCACGATG\nATG\n+\n#AAAAAAAAA\n;CG\n\n"
GENBANK = """\
LOCUS       a                         12 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  Part of a circular thing.
COMMENT     See https:
            //
            ORIGIN unknown
FEATURES             Location/Qualifiers
     CDS             1..12
                     /translation="TSMM"
CONTIG      join(X1.1:1..12)
ORIGIN      near the start
        1 accagcatga tg
//

LOCUS       b13 bp    DNA     linear
ORIGIN
        1 acccacgatg
       11 atg
//
"""
EMBL = """\
ID   a; SV 1; linear; genomic DNA; STD; SYN; 12 BP.
XX
FT   source          1..12
SQ   Sequence 12 BP; 4 A; 3 C; 3 G; 2 T; 0 other;
     accagcatga tg                                                            12
//
ID   b               Reviewed;          13 AA.
SQ   SEQUENCE   13 AA;  1000 MW;  0123456789ABCDEF CRC64;
     ACCCACGATG ATG
//
"""
RELEASE = "GBSYN1.SEQ          Genetic Sequence Data Bank\n   2 loci\n\n" + GENBANK
FORMATS = {"fasta": FASTA, "fastq": FASTQ, "wrapped": WRAPPED, "genbank": GENBANK, "embl": EMBL}


@pytest.mark.parametrize("text", [*FORMATS.values(), RELEASE], ids=[*FORMATS, "release"])
def test_each_format_as_it_is_saved(cli, tmp_path, text):
    data, path = text.encode(), tmp_path / "records"
    for saved in (
        data,
        data.rstrip(),
        text.replace("\n", "\r\n").encode("utf-8-sig"),
        text.replace("\n", "\r").encode("utf-16"),
        gzip.compress(data),
        bz2.compress(data),
        lzma.compress(data, preset=0),
    ):
        path.write_bytes(saved)
        assert list(read_fasta(path)) == [("a", "ACCAGCATGATG"), ("b", "ACCCACGATGATG")]
        result = cli("sequences", "-", "-k", 2, stdin=saved)
        assert (result.stdout, result.stderr) == ("a\t2\t36\nb\t2\t27\n", "")


@pytest.mark.parametrize("name", ["fastq", "wrapped", "genbank", "embl"])
def test_a_cut_never_gives_part_of_a_record(tmp_path, name):
    text, path, accepted = FORMATS[name].rstrip(), tmp_path / "cut", set()
    for end in range(len("LOCUS "), len(text)):
        path.write_text(text[:end])
        try:
            accepted.add(tuple(read_fasta(path)))
        except InputError:
            continue
    assert accepted == {(("a", "ACCAGCATGATG"),)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no sequence"),
        (">a\n>b\n", "no sequence"),
        (">a\nAC\nA-C\n", "line 3, character 2: '-'"),
        (">a\nACGT\nchr two\nACGT\n", "line 3: expected a header"),
        ("Genomes\n>a\nAC\n", "before the first header"),
        (">P1;CRAB\nCrystallin\nMDITIH*\n", "line 1: this is PIR"),
        (">P1;CRAB\nAlpha crystallin, B chain\nMDITIH*\n", "line 1: this is PIR"),
        ("@a\nACGT\n+\nIII\n@b\nACGT\n+\nIIII\n", "line 1: the FASTQ read 'a' has 4 letters"),
        ("@a\nACGT\n+\nIIIII\n", "not as many qualities"),
        ("@a\nACGT\n@b\nACGT\n+\nIIIIIIII\n", "line 3: the FASTQ read 'a' has no + line"),
        ("@a\nACGT\n+b\nIIII\n", "line 3: the + line"),
        ("@a\nT0123\n+\nIIIII\n", "line 2, character 2: '0'"),
        (
            "LOCUS a 9 bp\nCONTIG join(X:1..9)\n//\n",
            "line 2: the GenBank record 'a' has no letters",
        ),
        ("LOCUS a 9 bp\nORIGIN\nCONTIG join(X:1..9)\n//\n", "line 3: the GenBank record"),
        ("ID   a; 9 BP.\nCO   join(X:1..9)\n//\n", "line 2: the EMBL record 'a' has no letters"),
        ("LOCUS a 14 bp\nORIGIN\n 1 acgt\n//\n", "states 14 letters, but has 4"),
        ("LOCUS a 9 bp\n//\n", "states 9 letters, but has 0"),
        ("LOCUS a 3 rc\nWGS X1-X3\n//\n", "no ORIGIN line"),
        ("LOCUS a 4 bp\nORIGIN\n 1 ac-t\n//\n", "line 3, character 6: '-'"),
        (
            "LOCUS a 4 bp\nORIGIN\n 1 acgt\nLOCUS b 4 bp\n",
            "line 4: the GenBank record 'a' does not",
        ),
        ("@HD\tVN:1.6\n", "this is SAM"),
        ("##gff-version 3\n##FASTA\n>a\nAC\n", "this is GFF"),
        ("S\t1\tACGT\n", "this is GFA"),
        ("CLUSTAL W\n", "this is a Clustal"),
        (gzip.compress(b"BAM\x01\0\0\0\0", mtime=0), "this is BAM"),
    ],
)
def test_bad_files(cli, text, message):
    result = cli("sequences", "-", "-k", 2, stdin=text)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_damaged_compression_gives_no_result(cli, tmp_path):
    (path := tmp_path / "cut.gz").write_bytes(gzip.compress(FASTQ.encode() * 100)[:-4])
    result = cli("sequences", path, "-k", 2)
    assert (result.exit_code, result.stdout) == (2, "")


@pytest.mark.parametrize(
    "text",
    [
        ">b\n>a\nACCAGCATGATG\n>b\n",
        "@b\n\n+\n\n@a\nACCAGCATGATG\n+\nIIIIIIIIIIII\n@b\n+\n",
        "LOCUS b 0 bp\nORIGIN\n//\nLOCUS a\nORIGIN\n1 accagcatgatg\n//\nLOCUS b 0 bp\n//\n",
    ],
)
def test_empty_records_are_skipped_with_a_remark(cli, tmp_path, text):
    result = cli("sequences", "-", "-k", 2, stdin=text)
    assert (result.exit_code, result.stdout) == (0, "a\t2\t36\n")
    assert result.stderr.count("b: skipped") == 2
    (path := tmp_path / "records").write_text(text)
    with pytest.warns(InputWarning, match="b: skipped"):
        assert list(read_fasta(path)) == [("a", "ACCAGCATGATG")]


@pytest.mark.parametrize(
    "text",
    [
        GENBANK.replace("linear  ", "circular"),
        EMBL.replace("linear", "circular"),
        FASTA.replace("first", "length=12 depth=1.00x circular=true"),
    ],
)
def test_a_stated_circle_is_remarked_on(cli, tmp_path, text):
    assert "a: marked circular" in cli("sequences", "-", "-k", 2, stdin=text).stderr
    assert cli("sequences", "-", "-k", 2, "--circular", stdin=text).stderr == ""
    (path := tmp_path / "records").write_text(text)
    with pytest.warns(InputWarning, match="a: marked circular"):
        list(read_fasta(path))


def test_remarks_on_many_reads_are_summed_up(cli):
    result = cli("sequences", "-", "-k", 2, stdin="@r\nACNNGT\n+\nIIIIII\n" * 25)
    assert result.stdout == "r\t2\t1\n" * 25
    assert result.stderr.count("r: N is counted as a letter") == 10
    assert "25 records in all" in result.stderr


def test_the_limit_on_length(cli, monkeypatch):
    monkeypatch.setattr(letters, "LONGEST", 12)
    result = cli("sequences", "-", "-k", 2, stdin=FASTA)
    assert (result.exit_code, result.stdout) == (2, "a\t2\t36\n")
    assert "line 6, the sequence passes the limit" in result.stderr


def test_a_list_of_kmers_is_not_taken_for_a_sequence(cli):
    kmers = "ACG\nCGT\nGTT\nTTA\nTAC\nACC\n"
    refused = cli("sequences", "-", "-k", 3, stdin=kmers)
    assert (refused.exit_code, refused.stdout) == (2, "")
    assert "line 1: this looks like a list of 3-mers" in refused.stderr
    named = cli("sequences", "-", "-k", 3, stdin=f">name\n{kmers}")
    assert (named.stdout, named.stderr) == ("name\t3\t2\n", "")


@pytest.mark.parametrize(
    ("text", "remarked"),
    [
        ("ACCC\nACGA\nTGAT\nG\n", False),
        ("ACCCACGATGATG\n", False),
        ("ACCCA\nCGA\nTGATG\n", True),
        ("ACCCAC\nGATGATG\n", True),
    ],
)
def test_bare_lines_get_a_remark_unless_they_are_wrapped(cli, text, remarked):
    result = cli("sequences", "-", "-k", 2, stdin=text)
    assert result.stdout == "sequence\t2\t27\n"
    assert ("lines are joined" in result.stderr) == remarked
