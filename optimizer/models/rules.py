from herds.models import Herd
from optimizer.planning.options import Options, Rules


def rules_for(herd: Herd) -> Rules:
    return Rules()


def options_for(herd: Herd) -> Options:
    return Options()
