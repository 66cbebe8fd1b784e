// Fails if one of the regular expressions in $patterns does not compile on the server.
UNWIND $patterns AS pattern
RETURN 'x' =~ pattern AS matches
