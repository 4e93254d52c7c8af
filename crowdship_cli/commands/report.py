"""`crowdship report`"""

from ..problem.errors import InputError
from .experiment_steps import FolderArgument, Merge, merge_into, publish
from .options import JsonFlag


def report(path: FolderArgument, merge: Merge = None, as_json: JsonFlag = False) -> None:
    """Gather an experiment's finished runs into CSV files, tables and a figure."""
    from ..experiments.folder import Folder
    from ..experiments.state import read_state

    folder = Folder(path)
    state = read_state(folder)
    if merge:
        if folder.archived:
            raise InputError(f"{path}: its runs.csv has no records behind it, and would be lost in a merge")
        merge_into(folder, merge, state.to_do)
        state = read_state(folder, state.config, state.cells)
    publish(state, folder, as_json)
