"""Runs the code of the docs as a reader would, and compares what it prints."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
FILE_NAME = re.compile(r"# (\S+\.(?:toml|py))\n")


def follow(page, folder):
    """Saves each block that starts with a file's name, and runs the others in their order."""
    blocks = BLOCK.findall((ROOT / page).read_text())
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    code = {"python": "", "sh": "", "text": ""}
    for language, text in blocks:
        if name := FILE_NAME.match(text):
            (folder / name[1]).write_text(text)
        elif language in code and (language != "sh" or text.startswith("ptct ")):
            code[language] += text
    printed = ""
    for command in [sys.executable, "-c", code["python"]], ["sh", "-ec", code["sh"]]:
        environment = {**os.environ, "PATH": path}
        ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stderr
        printed += ended.stdout
    return printed, code["text"]


@pytest.mark.parametrize("page", ["docs/tutorial.md", "docs/grade.md", "docs/python.md"])
def test_the_page_prints_what_it_says(page, tmp_path):
    printed, promised = follow(page, tmp_path)
    assert promised and printed == promised
    if "tutorial" in page:
        figure = tmp_path / "results/figures/ratio-by-algorithm.svg"
        assert "cheapest" in figure.read_text()


def test_the_program_of_the_external_page(tmp_path):
    follow("docs/external.md", tmp_path)
    rows = (tmp_path / "results/runs.csv").read_text()
    assert ",mine,no-guarantee," in rows and "failed" not in rows
    assert (tmp_path / "worst.json").exists()


def test_the_readme():
    (code,) = [
        text for kind, text in BLOCK.findall((ROOT / "README.md").read_text()) if kind == "python"
    ]
    claims = re.findall(r"^(.+?) +# (Fraction\(.*?\))", code, re.MULTILINE)
    names = {}
    exec(code, names)
    assert claims and all(repr(eval(call, names)) == value for call, value in claims)
