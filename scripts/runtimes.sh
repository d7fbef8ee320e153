# Source this in bash, from the root of the checkout. It installs `deno`, `bun`
# and `node26` from npm into tmp/runtimes, and puts them on the PATH.

# Each has its own folder, because the `node` package would shadow the machine's.
install_runtime() {
  local package=$1 version=$2 command=$3
  local folder="$PWD/tmp/runtimes/$package-$version"
  if [ ! -e "$folder/installed" ]; then
    mkdir -p "$folder"
    echo "{ \"private\": true, \"allowScripts\": { \"$package\": true } }" >"$folder/package.json"
    (cd "$folder" && npm install --loglevel=error --no-audit --no-fund "$package@$version" >&2) || return
    touch "$folder/installed"
  fi
  ln -sf "$folder/node_modules/.bin/$package" "tmp/bin/$command"
}

install_runtimes() {
  local pids=() pid status=0
  mkdir -p tmp/bin
  install_runtime deno 2.9.6 deno & pids+=($!)
  install_runtime node 26.10.0 node26 & pids+=($!)
  install_runtime bun 1.5.0 bun & pids+=($!)
  for pid in "${pids[@]}"; do wait "$pid" || status=1; done
  return "$status"
}

export PATH="$PWD/tmp/bin:$PATH"
install_runtimes
