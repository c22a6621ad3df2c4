from tests.commands.cover.test_any_department import row


def test_released_cover_is_not_turned_round_while_the_station_s_own_unit_is_driving_home():
    house = row(*["M"] * 7)
    house.play(
        "09:00 @dispatch /oos M41 decon 5h",
        "09:01 @chief /transfer M31 to 2",
        "09:01 @dispatch /transfer arrived M31",
        "09:02 @dispatch /oos M51 decon 5h",
        "09:03 @chief /transfer modify M11 to 3",
        "09:04 @dispatch /transfer arrived M11",
        "09:05 @dispatch /ins M51",
        "09:05 @chief /transfer cancel M31",
        "09:06 @dispatch /oos M51 decon 5h",
    )
    assert house.transfers("released") == {("3", "2"), ("1", "3")} and not house.pending()
