<common_paths>
<basedata_path>Basedata\</basedata_path>
<markable_path>markables/</markable_path>
<annotations>
<level name="coref" schemefile="coref_scheme.xml">$_coref_level.xml</level>
</annotations>
</common_paths>
