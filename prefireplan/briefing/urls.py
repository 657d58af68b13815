from django.urls import path

from prefireplan.briefing.views import corrections, reports, search

app_name = "briefing"
urlpatterns = [
    path("", search.search, name="home"),
    path("search/", search.search, name="search"),
    path("service/<str:kind>/<int:pk>/", reports.impair, name="impair"),
    path("report/building/<int:pk>/", reports.report, name="report"),
    path("report/hydrant/<int:pk>/", reports.report_hydrant, name="report_hydrant"),
    path("corrections/", corrections.corrections, name="corrections"),
    path("corrections/<int:pk>/close/", corrections.close, name="close_correction"),
]
