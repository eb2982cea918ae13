import nbformat
from nbclient import NotebookClient

from tests.support.programs import EXAMPLES


def test_the_notebook_runs_and_shows_pictures():
    notebook = nbformat.read(EXAMPLES / "tour.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": str(EXAMPLES)}}).execute()
    shown = [
        output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())
    ]
    assert any("image/svg+xml" in data for data in shown)
    assert sum("<svg" in data.get("text/html", "") for data in shown) >= 2
    assert "160" in [data.get("text/plain") for data in shown]
