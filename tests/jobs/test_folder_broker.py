from concurrent.futures import ThreadPoolExecutor
from queue import Empty

from kombu import Connection


def connect(folder):
    return Connection(transport="jobs.folder_broker:Transport", transport_options={"folder": str(folder)})


def drain(folder):
    taken = []
    with connect(folder) as connection, connection.SimpleQueue("quick", no_ack=True) as queue:
        while True:
            try:
                taken.append(queue.get(block=False).payload)
            except Empty:
                return taken


def send(folder, numbers):
    with connect(folder) as connection, connection.SimpleQueue("quick") as queue:
        for number in numbers:
            queue.put(number)


def test_competing_readers_get_each_message_once_and_in_order(tmp_path):
    send(tmp_path, range(200))
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(drain, [tmp_path] * 4))
    assert sorted(number for share in shares for number in share) == list(range(200))
    assert all(share == sorted(share) for share in shares)


def test_a_message_cut_short_is_dropped_and_the_next_is_read(tmp_path):
    send(tmp_path, [1, 2])
    min((tmp_path / "quick").iterdir()).write_text("")
    assert drain(tmp_path) == [2]
