<markables xmlns="www.eml.org/NameSpaces/coref">
<markable id="markable_1" span="word_1" antecedent="empty"/>
<markable id="markable_2" span="word_2.5..word_3"/>
<markable id="markable_3" span="word_5" antecedent="markable_1;coref:markable_2" chain="set_1"/>
<markable id="markable_4" span="word_1,word_2.5..word_3" chain="set_1"/>
</markables>
