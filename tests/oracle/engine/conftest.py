import pytest

from zxgoi_oracle.engine.contraction import scheduler


@pytest.fixture(params=["as chosen", "always a plan"])
def schedule(request):
    def cheaper_than(self, cost):
        return scheduler.Plan(self.network, self.spiders)

    with pytest.MonkeyPatch.context() as patch:
        if request.param == "always a plan":
            patch.setattr(scheduler._Planner, "cheaper_than", cheaper_than)
        yield
