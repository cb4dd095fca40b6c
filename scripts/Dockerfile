# A goplex server for the module that is mounted at /src. From the checkout, after "mvn package":
#   docker build -t goplex -f scripts/Dockerfile daemon/target
FROM golang:1.26

RUN apt-get update \
 && apt-get install -y --no-install-recommends default-jre-headless \
 && rm -rf /var/lib/apt/lists/*
RUN GOBIN=/usr/local/bin go install golang.org/x/tools/gopls@v0.23.0 && go clean -cache -modcache

ADD goplex-0.1.0.tar.gz /opt/
ENV PATH=/opt/goplex-0.1.0/bin:$PATH GOPLEX_HOME=/state

# The token and the certificate, which clients keep.
VOLUME /state
WORKDIR /src
EXPOSE 7443
CMD ["goplex", "serve", "--listen", "0.0.0.0:7443"]
