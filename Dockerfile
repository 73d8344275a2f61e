FROM python:3.13-slim

COPY . /tmp/sireweb
RUN pip install --no-cache-dir --constraint /tmp/sireweb/constraints.txt /tmp/sireweb \
    && rm -r /tmp/sireweb \
    && useradd --uid 10001 --create-home sireweb \
    && install -d -o sireweb -m 700 /data

USER sireweb
WORKDIR /data
ENV SIREWEB_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
CMD ["sireweb", "serve", "--host", "0.0.0.0"]
