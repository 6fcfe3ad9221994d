import pytest

import gsl_adq


@pytest.fixture
def square():
    domain = gsl_adq.Domain(2)
    domain.add_box([0, 0], [1, 1])
    return domain
