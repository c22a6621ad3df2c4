# From the repository's root: docker build -f deploy/Dockerfile -t watchdesk .
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY bot bot
COPY commands commands
COPY policies policies
COPY storage storage
RUN python -m venv /opt/watchdesk && /opt/watchdesk/bin/pip install --no-cache-dir -c constraints.txt ".[postgres,alerts]"

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin watchdesk \
    && install -d -o watchdesk -g watchdesk -m 700 /data
COPY --from=build /opt/watchdesk /opt/watchdesk
ENV PATH=/opt/watchdesk/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    WATCHDESK_DATABASE_URL=sqlite:////data/watchdesk.db
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:3000/healthz', timeout=4)"]
ENTRYPOINT ["watchdesk"]
# Mount the department's folder at /department.
CMD ["serve", "/department", "--host", "0.0.0.0", "--port", "3000"]
