# SPDX-License-Identifier: GPL-2.0-or-later
# Completion of pinna for bash. The program itself lists the candidates.
# shellcheck shell=bash

_pinna() {
	local line=${COMP_LINE:0:COMP_POINT} words current word files=

	# COMP_WORDS would have "hw:CARD=Intel" in five pieces. Without -r, read
	# keeps a word together across an escaped space.
	# shellcheck disable=SC2162
	read -a words <<<"$line"
	[[ $line != *[^\\][[:space:]] ]] || words+=('')
	current=${words[-1]}
	if [[ $current == --*=* ]]; then
		words[-1]=${current%%=*}
		current=${current#*=}
		words+=("$current")
	fi

	COMPREPLY=()
	while IFS=$'\t' read -r word _; do
		if [[ $word == :files ]]; then
			files=yes
			compopt -o default 2>/dev/null
		elif [[ $word == "$current"* ]]; then
			# Readline replaces only $2, which follows the last ":" or "=".
			COMPREPLY+=("${word:${#current}-${#2}}")
		fi
	done < <("${1/#\~\//$HOME/}" complete -- "${words[@]:1}" 2>/dev/null)

	# Readline looks for files only if nothing else matches.
	if [[ $files && ${#COMPREPLY[@]} -gt 0 ]]; then
		compopt -o filenames 2>/dev/null
		mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$2")
	fi
}

complete -F _pinna pinna
