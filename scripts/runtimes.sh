# Source this from the root of the checkout. It installs the other runtimes from
# npm into tmp/runtimes, puts `deno` on the PATH, and sets NODE26 and BUN.

# Each has its own folder, because the `node` package would shadow the machine's.
install_runtime() {
  local folder="$PWD/tmp/runtimes/$1-$2"
  if [ ! -e "$folder/installed" ]; then
    mkdir -p "$folder"
    echo "{ \"private\": true, \"allowScripts\": { \"$1\": true } }" >"$folder/package.json"
    (cd "$folder" && npm install --silent "$1@$2" >&2) || return
    touch "$folder/installed"
  fi
  echo "$folder/node_modules/.bin"
}

deno_bin=$(install_runtime deno 2.9.6)
NODE26=$(install_runtime node 26.10.0)/node
BUN=$(install_runtime bun 1.5.0)/bun
export PATH="$deno_bin:$PATH" NODE26 BUN
