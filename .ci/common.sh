# Sourced by the scripts beside it: a scratch folder, Debian packages, and a count of checks.
set -uo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
passed=0
failed=0

need() {
  dpkg -s "$@" >/dev/null 2>&1 && return
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo)

  # Scripts run side by side, and apt admits one at a time.
  (
    flock 9
    "${as_root[@]}" apt-get update -qq && "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
  ) 9<"$root/.ci/common.sh"
}

# check NAME COMMAND...: runs the command in a subshell that stops at the first error, and shows its output if it fails.
# Never call it in a condition, where bash would ignore that subshell's set -e.
check() {
  local name=$1 start=$SECONDS
  shift
  (set -e; "$@") >"$work/check.log" 2>&1 </dev/null
  if [ $? = 0 ]; then
    passed=$((passed + 1))
    echo "ok    $name ($((SECONDS - start)) s)"
    grep '^note: ' "$work/check.log" | sed 's/^note:/     /'
  else
    failed=$((failed + 1))
    echo "FAIL  $name"
    tail -n 40 "$work/check.log" | sed 's/^/      /'
  fi
}

finish() {
  echo "$passed passed, $failed failed"
  [ "$failed" = 0 ] && [ "$passed" != 0 ]
}

# agree_to_rounding COLUMNS LINES FILE FILE
agree_to_rounding() {
  paste -d, "$3" "$4" | awk -F, -v n="$1" -v lines="$2" '
    { for (i = 1; i <= n; i++) if (NF != 2 * n || (NR == 1 ? $i != $(i + n) : ($i - $(i + n)) ^ 2 > 1e-24 * $i ^ 2)) bad = 1 }
    END { exit bad || NR != lines }'
}

# built PROJECT: prints the path of the project's Release assembly, and builds it if there is none.
built() {
  local assembly
  assembly=$(dotnet msbuild "$root/$1" -p:Configuration=Release -getProperty:TargetPath) || return
  [ -f "$assembly" ] || dotnet build "$root/$1" -c Release >&2 || return
  echo "$assembly"
}
