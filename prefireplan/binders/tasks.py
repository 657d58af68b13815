"""Background work. The job takes an id and is safe to run twice."""

from django_tasks import task

from prefireplan.binders.binding import BinderError, build, unfinished
from prefireplan.binders.models import Binder


@task(priority=-5)
def build_binder(binder_id: int) -> None:
    binder = unfinished(binder_id).first()
    if binder is None:
        return
    try:
        build(binder)
    except Exception as error:
        cause = "An administrator can see why under Background jobs."
        said = str(error) if isinstance(error, BinderError) else cause
        unfinished(binder_id).update(status=Binder.Status.FAILED, error=said)
        raise
