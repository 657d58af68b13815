from django.contrib.auth import views as auth
from django.urls import path

app_name = "department"
urlpatterns = [
    path("login/", auth.LoginView.as_view(template_name="department/login.html"), name="login"),
    path("logout/", auth.LogoutView.as_view(), name="logout"),
]
