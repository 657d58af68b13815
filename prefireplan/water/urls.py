from django.urls import path

from prefireplan.water.views import flow_test_form, flow_tests, hydrants

app_name = "water"
urlpatterns = [
    path("hydrants/", hydrants.hydrants, name="hydrants"),
    path("hydrants/add/", hydrants.add, name="hydrant_add"),
    path("hydrants/<int:pk>/", hydrants.hydrant, name="hydrant"),
    path("hydrants/<int:pk>/edit/", hydrants.edit, name="hydrant_edit"),
    path("hydrants/<int:pk>/inspect/", hydrants.add_inspection, name="inspection_add"),
    path("inspections/<int:pk>/edit/", hydrants.edit_inspection, name="inspection_edit"),
    path("flow-tests/", flow_tests.flow_tests, name="flow_tests"),
    path("flow-tests/add/", flow_test_form.add, name="flow_test_add"),
    path("flow-tests/preview/", flow_test_form.preview, name="flow_test_preview"),
    path("flow-tests/outlets/", flow_test_form.outlets, name="outlet_options"),
    path("flow-tests/<int:pk>/", flow_tests.flow_test, name="flow_test"),
    path("flow-tests/<int:pk>/report.pdf", flow_tests.pdf, name="flow_test_pdf"),
    path("flow-tests/<int:pk>/edit/", flow_test_form.edit, name="flow_test_edit"),
    path("flow-tests/<int:pk>/void/", flow_tests.void, name="flow_test_void"),
    path("flow-tests/<int:pk>/reinstate/", flow_tests.reinstate, name="flow_test_reinstate"),
]
