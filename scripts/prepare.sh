# shellcheck shell=sh
# What the scripts of a checkout do before they start. They source this file.

gopls_version=${GOPLS_VERSION:-v0.23.0}
checkout=$(CDPATH='' cd "$(dirname "$0")/.." && pwd)
script=scripts/${0##*/}

require() {
  for program; do
    if ! command -v "$program" >/dev/null; then
      echo "$script: $program is not on PATH; install it and try again" >&2
      exit 1
    fi
  done
}

is_pinned() {
  [ "$("$1" version 2>/dev/null)" = "golang.org/x/tools/gopls $gopls_version" ]
}

# The harness uses the first gopls on PATH. It gets a folder of its own, so that nothing else moves up.
use_pinned_gopls() {
  folder=$checkout/target/gopls-$gopls_version
  if ! is_pinned "$folder/gopls"; then
    mkdir -p "$folder"
    rm -f "$folder/gopls"
    for gopls in "$(command -v gopls || true)" "$(go env GOPATH)/bin/gopls"; do
      if is_pinned "$gopls"; then
        cp "$gopls" "$folder/gopls"
        break
      fi
    done
    if [ ! -x "$folder/gopls" ]; then
      echo "$script: installing gopls $gopls_version into $folder" >&2
      # Without debugging data, and with fewer collections, it compiles sooner.
      GOGC=400 GOBIN=$folder go install -ldflags=-w -gcflags=golang.org/...=-dwarf=false \
        -gcflags=honnef.co/...=-dwarf=false "golang.org/x/tools/gopls@$gopls_version"
    fi
  fi
  PATH=$folder:$PATH
}

# run_program CLASS [ARGUMENT...]: builds, unless an argument is --no-build, and becomes that
# program of dev.goplex.bench.
run_program() {
  class=dev.goplex.bench.$1
  shift
  built=$checkout/integration-tests/benchmark/target
  build=true
  for argument; do
    case $argument in
    --no-build) build=false ;;
    -h | --help) [ ! -f "$built/classpath.txt" ] || build=false ;;
    esac
  done

  require java go
  if $build; then
    require mvn
    echo "$script: building" >&2
    (cd "$checkout" && mvn --quiet --batch-mode -Dquick -DskipTests -pl daemon,integration-tests/benchmark -am package) >&2
  elif [ ! -f "$built/classpath.txt" ]; then
    echo "$script: nothing is built yet; run it without --no-build" >&2
    exit 1
  fi
  use_pinned_gopls

  # A first index of a large module takes minutes.
  exec java -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Dgoplex.patience=900 \
    -cp "$built/classes:$(cat "$built/classpath.txt")" "$class" "$@"
}

# read_archive_name FILE: sets version, os and cpu from the name that scripts/package gave it.
read_archive_name() {
  words=$(printf '%s\n' "${1##*/}" | sed -nE 's/^goplex-([0-9.]+)-(linux|darwin|windows)-(x64|arm64)\.(tar\.gz|zip)$/\1 \2 \3/p')
  if [ -z "$words" ] || [ ! -f "$1" ]; then
    echo "$script: $1 is not an archive of scripts/package" >&2
    exit 1
  fi
  # shellcheck disable=SC2034 # for the script that sources this
  version=${words%% *} cpu=${words##* } os=${words#* }
  os=${os% *}
}
