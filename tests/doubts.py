"""Read what may be in doubt, and see to it that a strict reading stops just where there is a doubt."""

import warnings

import pytest

import bredge
from bredge.graphs.draft import Doubt


def doubts(net):
    return " ".join(x for x in net.notes if isinstance(x, Doubt))


def _leniently(read):
    def lenient(source, *arguments, **options):
        net = read(source, *arguments, strict=False, **options)
        if doubts(net):
            with warnings.catch_warnings(action="ignore"), pytest.raises(ValueError, match="strict=False"):
                read(source, *arguments, **options)
        return net

    return lenient


read_leniently, as_leniently = _leniently(bredge.read_network), _leniently(bredge.as_network)
