from herds.models import SireSummary
from tests.farms import survey_with_herd


def test_a_summary_is_removed_only_once_nothing_uses_it(as_user, admin, producer):
    survey = survey_with_herd(producer)
    address = f"/sires/{survey.summary_id}/remove/"
    assert "a survey or a plan uses it" in as_user(admin).post(address, follow=True).text
    survey.delete()
    assert "is removed" in as_user(admin).post(address, follow=True).text
    assert not SireSummary.objects.exists()
