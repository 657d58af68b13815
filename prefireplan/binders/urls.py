from django.urls import path

from prefireplan.binders import views

app_name = "binders"
urlpatterns = [
    path("", views.binders, name="list"),
    path("new/", views.new, name="new"),
    path("<int:pk>/", views.detail, name="detail"),
    path("<int:pk>/binder.pdf", views.download, name="download"),
]
