from django.contrib.auth.views import LogoutView
from django.urls import path

from accounts import first_admin, languages, password_mail, sign_in, views
from accounts.access import EVERYONE, allow, public

app_name = "accounts"
urlpatterns = [
    path("sign-in/", public(sign_in.SignIn.as_view()), name="sign_in"),
    path("sign-out/", public(LogoutView.as_view()), name="sign_out"),
    path("password/", password_mail.forgot_password, name="forgot_password"),
    path("password/<uidb64>/<token>/", public(sign_in.ChoosePassword.as_view()), name="choose_password"),
    path("account/", allow(*EVERYONE)(sign_in.ChangePassword.as_view()), name="account"),
    path("language/", languages.switch, name="language"),
    path("setup/<token>/", first_admin.setup, name="setup"),
    path("people/", views.people, name="people"),
    path("people/new/", views.person, name="add_person"),
    path("people/<int:person_id>/", views.person, name="person"),
    path("people/<int:person_id>/password-link/", views.password_link, name="password_link"),
    path("log/", views.log, name="log"),
]
