"""Prints a page in headless Chromium."""

import os
import shutil
import subprocess

FLAGS = "--headless --disable-gpu --disable-quic --no-first-run --no-pdf-header-footer --disable-sync"
QUIET = "--disable-background-networking --disable-component-update"


def print_to_pdf(page):
    """The PDF that Chromium prints for a local page, written beside it."""
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    assert browser, "Chromium is not on the PATH."
    pdf = page.with_name("printed.pdf")
    command = [browser, *FLAGS.split(), *QUIET.split(), f"--user-data-dir={page.parent / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    subprocess.run([*command, f"--print-to-pdf={pdf}", page.as_uri()], check=True, capture_output=True, timeout=180)
    return pdf


def pdf_text(pdf):
    """The text, with single spaces between its words."""
    return " ".join(subprocess.run(["pdftotext", pdf, "-"], check=True, capture_output=True, text=True).stdout.split())
