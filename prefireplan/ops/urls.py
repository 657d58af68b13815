from django.urls import path

from prefireplan.ops import views

app_name = "ops"
urlpatterns = [
    path("healthz", views.health, name="health"),
    path("jobs/", views.job_list, name="jobs"),
    path("jobs/<uuid:job_id>/retry/", views.retry_job, name="retry_job"),
]
