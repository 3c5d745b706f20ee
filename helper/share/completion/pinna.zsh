#compdef pinna
# SPDX-License-Identifier: GPL-2.0-or-later
# Completion of pinna for zsh. The program itself lists the candidates.

local -a before candidates
local line meaning files ret=1

before=("${(@Q)words[2,CURRENT-1]}")
compset -P 1 '--[^=]#=' && before+=("${IPREFIX%=}")

for line in ${(f)"$(${(Q)~words[1]} complete -- "${before[@]}" "$PREFIX" 2>/dev/null)"}; do
	if [[ $line == :files ]]; then
		files=yes
	else
		meaning=${line#*$'\t'}
		candidates+=("${${line%%$'\t'*}//:/\\:}${meaning:+:$meaning}")
	fi
done

(($#candidates)) && _describe argument candidates && ret=0
[[ -n $files ]] && _files && ret=0
return ret
