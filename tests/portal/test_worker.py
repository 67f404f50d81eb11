import subprocess
import sys

LOADED = """
import os, sys, django
os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
django.setup()
import portal.urls
print(*sys.modules)
"""


def test_a_worker_loads_no_library_for_files_until_it_meets_one():
    loaded = set(subprocess.check_output([sys.executable, "-c", LOADED], text=True).split())
    assert "instructions.admin.imports" in loaded
    assert not loaded & {"openpyxl", "xlrd", "docx", "pdfplumber", "typst"}
