from django.urls import path

from prefireplan.briefing.views import (
    corrections,
    coverage,
    prevention,
    reports,
    reviews,
    search,
    shift,
)

app_name = "briefing"
urlpatterns = [
    path("", shift.home, name="home"),
    path("briefing/", shift.shift, name="shift"),
    path("briefing/acknowledge/<int:pk>/", shift.acknowledge, name="acknowledge"),
    path("reviews/", reviews.everyone, name="reviews"),
    path("reviews/person/<int:pk>/", reviews.person, name="person_reviews"),
    path("reviews/plan/<int:pk>/", reviews.plan, name="plan_reviews"),
    path("to-do/", prevention.prevention, name="prevention"),
    path("to-do/plans/<slug:slug>/", prevention.queue, name="queue"),
    path("to-do/due/<slug:slug>/", prevention.due, name="due"),
    path("coverage/", coverage.coverage, name="coverage"),
    path("search/", search.search, name="search"),
    path("service/<str:kind>/<int:pk>/", reports.impair, name="impair"),
    path("report/", search.find_to_report, name="find_to_report"),
    path("report/building/<int:pk>/", reports.report, name="report"),
    path("report/hydrant/<int:pk>/", reports.report_hydrant, name="report_hydrant"),
    path("corrections/", corrections.corrections, name="corrections"),
    path("corrections/<int:pk>/close/", corrections.close, name="close_correction"),
]
