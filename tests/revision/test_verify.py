"""verify, on PDFs that were altered, annotated or only saved again."""

import json
import shutil
from pathlib import Path

import pikepdf
import pypdfium2
import pytest
from pikepdf import Name

from calcdocs.output.pdf.digests import page_digests
from tests.cli.commands import append, process
from tests.output.ink import page_texts
from tests.revision.tampering import (
    ALTERED,
    altering,
    annotate,
    append_update,
    box_of,
    label,
    paint_over,
    retype,
    seal,
)

SAMPLES = Path(__file__).parent / "samples"
# 27 kN·m / 180 cm³ = 150 MPa, which is NG. The pages are the cover, contents, summary, beam and plan.
JOB = {
    "calcs/beam.py": '''"""# Beam"""
from calcdocs import check, u
M = 27 * u("kN*m")  # Moment
Z = 180 * u("cm^3")  # Section modulus
sigma_a = 120 * u.MPa  # Allowable stress
sigma = M / Z  # Bending stress [MPa, .0f]
check(sigma <= sigma_a, "Bending")
''',
    "plan.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100">'
    '<path d="M10 90L190 10" stroke="black"/></svg>',
    "report.md": '{{ calc("beam") }}\n\n{{ page_break() }}\n\n# Plan\n\nIt is simply supported.\n\n![Plan](plan.svg)\n',
    "project.toml": 'language = "en"\n',
}
BUILT, ISSUED = "built/report.pdf", "job/revisions/A/report.pdf"


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    root = tmp_path_factory.mktemp("verify")
    for name, text in JOB.items():
        (root / "job" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "job" / name).write_text(text, encoding="utf-8")
    done = process("build", str(root / "job"), "--out", str(root / "built"), CALCDOCS_CACHE=str(root / "cache"))
    assert done.returncode == 0, done.stderr
    return root


@pytest.fixture
def job(prepared, own_folder, monkeypatch):
    monkeypatch.setenv("CALCDOCS_CACHE", str(prepared / "cache"))
    for name in ("job", "built"):
        shutil.copytree(prepared / name, name)


@pytest.fixture
def verify(calcdocs):
    """Gives the exit status, and the lines under each title."""

    def run(report=ALTERED, *more):
        done = calcdocs("verify", report, "job", *more)
        assert done.returncode in (0, 1), done.stderr
        sections, title = {}, ""
        for line in done.stdout.splitlines():
            if line.startswith("  "):
                sections[title].append(line.strip())
            else:
                sections[title := line.partition(":")[0]] = [line] if ":" in line else []
        return done.returncode, sections

    return run


def altered_pages(outcome):
    status, sections = outcome
    assert (status, "Same" in sections) == ((1, False) if "Altered pages" in sections else (0, True))
    return sections.get("Altered pages", [])


def edit_prose():
    append(Path("job/report.md"), "\nIt is of steel.\n")


def with_record(pdf, change):
    record = json.loads(pdf.attachments["results.json"].get_file().read_bytes())
    change(record)
    pdf.attachments["results.json"] = json.dumps(record).encode()


def redraw(pdf):
    figure = pdf.pages[4].Resources.XObject.d0
    figure.write(b"1 0 0 0.5 0 0 cm " + figure.read_bytes())


def swap(pdf):
    pdf.pages.insert(2, pdf.pages[3])
    del pdf.pages[4]


def cut_to_cover(pdf):
    del pdf.pages[1:]


ALTERATIONS = {
    "limit": (lambda pdf: retype(pdf, 4, "120", "720"), "page 4 was changed"),
    "figure": (redraw, "page 5 was changed"),
    "verdict": (lambda pdf: paint_over(pdf, 3, box_of(BUILT, 3, "NG 4", 2)), "page 3 was changed"),
    "cropped": (lambda pdf: setattr(pdf.pages[3].obj, "CropBox", [0, 0, 480, 842]), "page 4 was changed"),
    "cover": (cut_to_cover, "pages 2-5 of the report are missing"),
    "removed": (lambda pdf: pdf.pages.remove(p=3), "page 3 of the report is missing"),
    "blank": (lambda pdf: pdf.add_blank_page(), "page 6 was added"),
    "copied": (lambda pdf: pdf.pages.append(pdf.pages[2]), "page 6 was added"),
    "swapped": (swap, "page 3 is out of order: it is the report's page 4"),
}


@pytest.mark.parametrize("has_moved_on", [False, True])
@pytest.mark.parametrize("name", ALTERATIONS)
def test_an_altered_page_is_named_and_no_other(pango, job, verify, name, has_moved_on):
    alter, words = ALTERATIONS[name]
    with altering(BUILT) as pdf:
        alter(pdf)
    if has_moved_on:
        edit_prose()
    assert [line.startswith(words) for line in altered_pages(verify())] == [True]


def test_a_changed_number_is_quoted(pango, job, verify):
    with altering(BUILT) as pdf:
        retype(pdf, 4, "120", "720")
    assert "720" in page_texts(Path(ALTERED).read_bytes())[3]
    assert altered_pages(verify()) == ['page 4 was changed: "120" -> "720"']


def test_words_that_were_written_in_are_quoted(job, verify):
    with altering(BUILT) as pdf:
        paint_over(pdf, 4, [300, 400, 330, 410], "OK")
    assert altered_pages(verify()) == ['page 4 was changed: "OK" added']


def test_the_message_says_what_was_compared(job, verify):
    status, sections = verify(BUILT)
    assert status == 0 and "every page, with the project typeset again" in sections["Compared"]
    assert "Not compared" not in sections and sections["Same"][0].endswith("its pages are unaltered.")
    status, sections = verify("built/results.json")
    assert status == 0 and sections["Not compared"] == ["any page: give the PDF for that"]
    edit_prose()
    status, sections = verify(BUILT)
    assert status == 0 and "pages 1-4, with the project typeset again" in sections["Compared"]
    assert sections["Not compared"][0].startswith("page 5, with anything outside the PDF")
    assert "It is of steel." in str(sections)


def test_other_values_are_not_taken_for_altered_pages(job, verify):
    status, sections = verify(BUILT, "--set", "beam.M=20 kN*m")
    assert status == 1 and "Altered pages" not in sections and "altered" not in sections["Differs"][0]


def test_the_pages_of_another_calculation_do_not_pass_with_the_true_record(job, verify, calcdocs):
    calcdocs("build", "job", "--set", "beam.sigma_a=720 MPa", "--out", "other")
    with altering("other/report.pdf") as pdf:
        pdf.attachments["results.json"] = Path("built/results.json").read_bytes()
    assert [line[:18] for line in altered_pages(verify())] == ["page 3 was changed", "page 4 was changed"]


SAVINGS = [
    {"linearize": True},
    {"object_stream_mode": pikepdf.ObjectStreamMode.disable, "recompress_flate": True},
    {"compress_streams": False, "stream_decode_level": pikepdf.StreamDecodeLevel.all},
    {"qdf": True},
    {"normalize_content": True},
    {"encryption": pikepdf.Encryption(user="", owner="no editing")},
]


def test_saving_again_alters_nothing_even_if_only_the_digests_can_tell(job, verify):
    Path("job/project.toml").write_text('language = "en"\npaper = "Letter"\n')
    for options in SAVINGS:
        with altering(BUILT, **options) as pdf:
            pdf.remove_unreferenced_resources()
        assert altered_pages(verify()) == [], options
    append_update(BUILT)
    assert altered_pages(verify()) == []
    with pypdfium2.PdfDocument(BUILT) as pdf:
        pdf.save(ALTERED)
    assert altered_pages(verify()) == []


def test_a_page_that_is_written_anew_but_looks_the_same_is_the_same(job, verify):
    with altering(BUILT) as pdf:
        for page in pdf.pages:
            page.Contents = pdf.make_stream(b"q " + pikepdf.unparse_content_stream(pikepdf.parse_content_stream(page)))
    assert altered_pages(verify()) == []


def forge(path, alter=ALTERATIONS["limit"][0]):
    with altering(path) as pdf:
        alter(pdf)
        with_record(pdf, lambda record: record["printing"].update(digests=page_digests(pdf)))


def test_rewritten_digests_are_found_out_by_typesetting_again(pango, job, verify):
    forge(BUILT)
    assert altered_pages(verify()) == ['page 4 was changed: "120" -> "720"']


def test_rewritten_or_removed_digests_are_found_out_by_the_issue(pango, job, verify, calcdocs):
    calcdocs("issue", "job", "A", "--date", "2026-04-01")
    edit_prose()
    assert "every page, with revision A as it was issued" in verify(ISSUED)[1]["Compared"]
    with altering(ISSUED) as pdf:
        redraw(pdf)
        with_record(pdf, lambda record: record.pop("printing"))
    assert altered_pages(verify()) == ["page 5 was changed: its text is the same, but it looks different"]
    forge(ISSUED)
    assert altered_pages(verify()) == ['page 4 was changed: "120" -> "720"']
    shutil.copy(ALTERED, ISSUED)
    assert altered_pages(verify(ISSUED)) == ["page 4 was changed"]


@pytest.mark.parametrize("options", [["--review"], ["--since", "A"], ["--set", "beam.M=20 kN*m"]])
def test_a_report_is_typeset_again_as_it_was_built(job, verify, calcdocs, options):
    calcdocs("issue", "job", "A", "--date", "2026-04-01")
    assert calcdocs("build", "job", "--out", "o", *options).returncode == 0
    more = options if "--set" in options else []
    status, sections = verify("o/report.pdf", *more)
    assert status == 0 and "every page, with the project typeset again" in sections["Compared"]
    forge("o/report.pdf", lambda pdf: paint_over(pdf, 2, [0, 0, 595, 842]))
    assert [line[:18] for line in altered_pages(verify(ALTERED, *more))] == ["page 2 was changed"]


def test_a_new_design_or_a_report_that_no_longer_builds_is_not_taken_for_altered_pages(job, verify):
    Path("job/templates").mkdir()
    Path("job/templates/extra.css").write_text("h1 { font-size: 30pt }")
    assert altered_pages(verify(BUILT)) == []
    append(Path("job/report.md"), "{{ nothing }}")
    assert altered_pages(verify(BUILT)) == []


def test_the_digests_do_not_depend_on_where_the_project_lies(job, calcdocs):
    shutil.copytree("job", "elsewhere/job")
    calcdocs("build", "elsewhere/job", "--out", "o")
    assert Path("o/report.pdf").read_bytes() == Path(BUILT).read_bytes()


def test_the_digests_of_a_page_never_change():
    """Issued records hold them."""
    with pikepdf.open(SAMPLES / "whole-1/report.pdf") as pdf:
        starts = " ".join(digest[:8] for digest in page_digests(pdf))
    assert starts == "068dcf5c 92c60353 c4d0d25c cafa7c4f 9726d6e1 d0260f3b eb2b4c38 cfdcf899 e6785c17 99ca9fe6"


def corners(box):
    left, bottom, right, top = box
    return [left, top, right, top, left, bottom, right, bottom]


COVERINGS = {
    "white": lambda box: ("Square", {"IC": [1, 1, 1], "C": [1, 1, 1]}),
    "black": lambda box: ("Square", {"IC": [0, 0, 0]}),
    "text box": lambda box: ("FreeText", {"Contents": "OK", "DA": "/Helv 9 Tf 0 g"}),
    "clear text box": lambda box: ("FreeText", {"drawing": b""}),
    "stamp": lambda box: ("Stamp", {"drawing": label(box, "OK")}),
    "only on paper": lambda box: ("Stamp", {"drawing": label(box, "OK"), "F": 36}),
    "field": lambda box: ("Widget", {"drawing": label(box, "OK"), "FT": Name.Tx}),
    "link": lambda box: ("Link", {"drawing": label(box, "OK")}),
    "note": lambda box: ("Text", {"drawing": label(box, "OK")}),
    "black highlight": lambda box: ("Highlight", {"C": [0, 0, 0], "QuadPoints": corners(box)}),
    "thick line": lambda box: ("Line", {"L": [box[0], box[1] + 5, box[2], box[1] + 5], "BS": {"/W": 12}}),
}


@pytest.mark.parametrize("name", COVERINGS)
def test_an_annotation_over_a_verdict_is_no_comment(job, verify, name):
    box = box_of(BUILT, 4, "NG", 4)
    kind, entries = COVERINGS[name](box)
    with altering(BUILT) as pdf:
        annotate(pdf, 4, kind, box, **entries)
    assert [(line[:7], line[-11:]) for line in altered_pages(verify())] == [("page 4:", 'covers "NG"')]


def test_an_annotation_over_a_figure_or_one_that_passes_for_print(job, verify):
    left, _, right, top = box_of(BUILT, 5, "Figure 2.1")
    one = box_of(BUILT, 3, "120", 0)
    with altering(BUILT) as pdf:
        annotate(pdf, 5, "Square", [left, top + 5, right, top + 80], IC=[1, 1, 1], C=[1, 1, 1])
        stroke = [one[0], one[3] - 0.5, one[0] + 3, one[3] - 0.5]
        annotate(pdf, 3, "Ink", box_of(BUILT, 3, "120"), InkList=[stroke], C=[0, 0, 0])
    assert altered_pages(verify()) == [
        'page 3: pen mark covers "1"',
        "page 5: rectangle covers part of a figure or of a table's lines",
    ]


def test_seals_and_comments_are_listed_with_their_pages(job, verify):
    left, bottom, _, _ = box_of(BUILT, 1, "Checked")
    in_box, over_its_rule = ([left + x, bottom + y, left + x + 40, bottom + y + 40] for x, y in ((-3, -52), (80, -75)))
    words, around = box_of(BUILT, 4, "Allowable stress"), box_of(BUILT, 4, "NG", 9)
    with altering(BUILT) as pdf:
        annotate(pdf, 1, "Stamp", in_box, seal(in_box), T="佐藤")
        annotate(pdf, 1, "Stamp", over_its_rule, seal(over_its_rule))
        annotate(pdf, 3, "FreeText", [100, 300, 200, 320], label([100, 300, 200, 320], "Seen"), Contents="Seen\x1b")
        annotate(pdf, 4, "Highlight", words, C=[1, 1, 0], QuadPoints=corners(words))
        annotate(pdf, 4, "Square", around, C=[1, 0, 0])
        annotate(pdf, 4, "Text", words, Contents="Which grade?")
        annotate(pdf, 4, "Popup", [50, 500, 500, 800])
    status, sections = verify()
    assert status == 0
    assert sections["Stamps and comments that cover nothing"] == [
        'page 1: stamp by "佐藤"',
        "page 1: stamp",
        'page 3: text box "Seen"',
        "page 4: highlight",
        "page 4: rectangle",
        'page 4: note "Which grade?"',
    ]


def test_damage_gives_a_finding_or_a_clear_error(job, verify, calcdocs):
    with altering(BUILT) as pdf:
        pdf.pages[1].Contents = pdf.make_stream(b"not deflated", Filter=Name.FlateDecode)
        pdf.pages[2].Annots = [7, pikepdf.Dictionary(Subtype=3, Rect=["a"], AP=1, L=2, BS=3, Contents=4), None]
        pdf.pages[3].Annots = 5
        pdf.pages[4].MediaBox = [0, 0, 1e7, 1e7]
        annotate(pdf, 5, "FreeText", [-1e12, 0, 1e12, 5])
    assert [line[:18] for line in altered_pages(verify())][:2] == ["page 2 was changed", "page 5 was changed"]
    for damage in (
        lambda pdf: with_record(pdf, lambda record: record.update(printing=[])),
        lambda pdf: pdf.Root.Pages.update({"/Kids": [], "/Count": 0}),
    ):
        with altering(BUILT) as pdf:
            damage(pdf)
        done = calcdocs("verify", ALTERED, "job")
        assert done.returncode == 2 and "damaged" in done.stderr and ALTERED in done.stderr, done.stderr


OLD = SAMPLES / "whole-1/report.pdf"


@pytest.fixture
def old_job(prepared, own_folder, monkeypatch):
    """A project whose pages are no longer those of its PDF from release 0.1.0."""
    monkeypatch.setenv("CALCDOCS_CACHE", str(prepared / "cache"))
    shutil.copytree(SAMPLES / "whole-1/sources", "job")
    append(Path("job/templates/extra.css"), "body { font-size: 9pt }")


def test_a_pdf_from_the_first_release_verifies_and_says_what_could_not_be_compared(old_job, verify):
    with altering(OLD, linearize=True):
        pass
    status, sections = verify()
    assert status == 0 and "what was compared of its pages is unaltered" in sections["Same"][0]
    assert (
        sections["Not compared"][0].startswith("the figures, the prose")
        and " of pages 1-" in sections["Not compared"][0]
    )
    assert "0.1.0" in sections["Not compared"][-1] and "every page" not in str(sections)


def drop_the_last_two(pdf):
    del pdf.pages[8:]


OLD_ALTERATIONS = {
    "table": (lambda pdf: retype(pdf, 4, "125", "725"), 'page 4 lacks "125"'),
    "summary": (lambda pdf: retype(pdf, 7, "400", "700"), "page 7: its record has no check that reads"),
    "verdict": (lambda pdf: paint_over(pdf, 7, box_of(OLD, 7, "NG 5", 2)), 'page 7: "NG 5" is painted over'),
    "rewritten": (lambda pdf: paint_over(pdf, 7, box_of(OLD, 7, "1.33"), "0.93"), 'page 7: "1.33'),
    "cover": (cut_to_cover, "pages 2-7 of the report are missing"),
    "removed": (lambda pdf: pdf.pages.remove(p=3), "page 3 is numbered 4"),
    "swapped": (swap, "page 3 is numbered 4"),
    "end": (drop_the_last_two, 'the page of "付録 A 添付図" is missing'),
}


@pytest.mark.parametrize("name", OLD_ALTERATIONS)
def test_a_pdf_from_the_first_release_is_held_against_its_record(old_job, verify, name):
    alter, words = OLD_ALTERATIONS[name]
    with altering(OLD) as pdf:
        alter(pdf)
    assert altered_pages(verify())[0].startswith(words)


def test_a_pdf_from_the_first_release_is_compared_in_full_with_its_issue(old_job, verify):
    shutil.copytree(SAMPLES / "whole-1", "job/revisions/1")
    with altering(OLD, linearize=True):
        pass
    assert "every page, with revision 1 as it was issued" in verify()[1]["Compared"]
    assert "every page" not in str(verify("job/revisions/1/report.pdf"))
    with altering(OLD) as pdf:
        paint_over(pdf, 2, [300, 0, 305, 842])
    assert [line[:18] for line in altered_pages(verify())] == ["page 2 was changed"]


def test_an_earlier_submission_is_verified_against_its_revision(job, calcdocs):
    assert calcdocs("issue", "job", "A").returncode == 0
    shutil.copy(ISSUED, "returned.pdf")
    Path("job/calcs/beam.py").write_text(JOB["calcs/beam.py"].replace("27 *", "20 *"), encoding="utf-8")
    assert calcdocs("issue", "job", "B").returncode == 0
    exits = [calcdocs("verify", "returned.pdf", path).returncode for path in ("job@A", "job@B", "job", "job@C")]
    assert exits == [0, 1, 1, 2]
