from django.urls import path

from calcs import views

app_name = "calcs"
urlpatterns = [
    path("", views.index, name="index"),
    path("pump-panel-card/", views.card, name="card"),
    path("<slug:slug>/", views.calculator, name="calculator"),
]
