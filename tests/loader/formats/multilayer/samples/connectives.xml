<?xml version="1.0" encoding="UTF-8"?>
<discourse>
<tokens>
<token id="1">Entweder</token><token id="2">Tee</token><token id="3">oder</token><token id="4">Käse</token>
</tokens>
<relations>
<relation relation_id="1" type="explicit">
<connective_tokens><connective_token id="1"/><connective_token id="3"/></connective_tokens>
<ext_arg_tokens><ext_arg_token id="2"/></ext_arg_tokens>
<int_arg_tokens><int_arg_token id="4"/></int_arg_tokens>
</relation>
<relation relation_id="2" type="implicit">
<connective_tokens><implicit_connective>also</implicit_connective></connective_tokens>
<int_arg_tokens><int_arg_token id="4"/></int_arg_tokens>
</relation>
</relations>
</discourse>
