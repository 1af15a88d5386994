<?xml version="1.0" encoding="UTF-8"?>
<!-- Written for the jmabus demo. JMA did not issue this telegram. -->
<Report xmlns="http://xml.kishou.go.jp/jmaxml1/" xmlns:jmx_eb="http://xml.kishou.go.jp/jmaxml1/elementBasis1/">
  <Control>
    <Title>気象警報・注意報（Ｒ０６）（大雨）</Title>
    <DateTime>2011-03-11T03:50:00Z</DateTime>
    <Status>通常</Status>
    <EditorialOffice>熊本地方気象台</EditorialOffice>
    <PublishingOffice>熊本地方気象台</PublishingOffice>
  </Control>
  <Head xmlns="http://xml.kishou.go.jp/jmaxml1/informationBasis1/">
    <Title>熊本県大雨警報・注意報</Title>
    <ReportDateTime>2011-03-11T12:50:00+09:00</ReportDateTime>
    <TargetDateTime>2011-03-11T12:50:00+09:00</TargetDateTime>
    <EventID/>
    <InfoType>発表</InfoType>
    <Serial/>
    <InfoKind>気象警報・注意報</InfoKind>
    <InfoKindVersion>1.5_0</InfoKindVersion>
    <Headline>
      <Text>球磨地方と芦北地方は記録的な大雨です。今いる場所で最も安全なところへ移ってください。</Text>
    </Headline>
  </Head>
  <Body xmlns="http://xml.kishou.go.jp/jmaxml1/body/meteorology1/">
    <Warning type="気象警報・注意報（府県予報区等）">
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>熊本県</Name><Code>430000</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
    </Warning>
    <Warning type="気象警報・注意報（一次細分区域等）">
      <Item><Kind><Name>レベル４大雨危険警報</Name><Code>43</Code><Status>発表</Status></Kind><Area><Name>熊本地方</Name><Code>430010</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>阿蘇地方</Name><Code>430020</Code></Area></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>天草・芦北地方</Name><Code>430030</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>球磨地方</Name><Code>430040</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
    </Warning>
    <Warning type="気象警報・注意報（市町村等をまとめた地域等）">
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>熊本市</Name><Code>430011</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>山鹿菊池</Name><Code>430012</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>荒尾玉名</Name><Code>430013</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>上益城</Name><Code>430014</Code></Area></Item>
      <Item><Kind><Name>レベル４大雨危険警報</Name><Code>43</Code><Status>発表</Status></Kind><Area><Name>宇城八代</Name><Code>430015</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>阿蘇地方</Name><Code>430020</Code></Area></Item>
      <Item><Kind><Name>レベル３大雨警報</Name><Code>03</Code><Status>発表</Status></Kind><Area><Name>天草地方</Name><Code>430031</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>芦北地方</Name><Code>430032</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>球磨地方</Name><Code>430040</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
    </Warning>
    <Warning type="気象警報・注意報（市町村等）">
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>熊本市</Name><Code>4310000</Code></Area></Item>
      <Item><Kind><Name>レベル４大雨危険警報</Name><Code>43</Code><Status>発表</Status></Kind><Area><Name>八代市西部</Name><Code>4320211</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル４大雨危険警報</Name><Code>43</Code><Status>発表</Status></Kind><Area><Name>八代市東部</Name><Code>4320212</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>人吉市</Name><Code>4320300</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>荒尾市</Name><Code>4320400</Code></Area></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>水俣市</Name><Code>4320500</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>玉名市</Name><Code>4320600</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>山鹿市</Name><Code>4320800</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>菊池市</Name><Code>4321000</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>宇土市</Name><Code>4321100</Code></Area></Item>
      <Item><Kind><Name>レベル３大雨警報</Name><Code>03</Code><Status>発表</Status></Kind><Area><Name>上天草市</Name><Code>4321200</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>宇城市</Name><Code>4321300</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>阿蘇市</Name><Code>4321400</Code></Area></Item>
      <Item><Kind><Name>レベル３大雨警報</Name><Code>03</Code><Status>発表</Status></Kind><Area><Name>天草市</Name><Code>4321500</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>合志市</Name><Code>4321600</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>美里町</Name><Code>4334800</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>玉東町</Name><Code>4336400</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>南関町</Name><Code>4336700</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>長洲町</Name><Code>4336800</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>和水町</Name><Code>4336900</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>大津町</Name><Code>4340300</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>菊陽町</Name><Code>4340400</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>南小国町</Name><Code>4342300</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>小国町</Name><Code>4342400</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>産山村</Name><Code>4342500</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>高森町</Name><Code>4342800</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>西原村</Name><Code>4343200</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>南阿蘇村</Name><Code>4343300</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>御船町</Name><Code>4344100</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>嘉島町</Name><Code>4344200</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>益城町</Name><Code>4344300</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>甲佐町</Name><Code>4344400</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>山都町</Name><Code>4344700</Code></Area></Item>
      <Item><Kind><Status>発表警報・注意報はなし</Status></Kind><Area><Name>氷川町</Name><Code>4346800</Code></Area></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>芦北町</Name><Code>4348200</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>津奈木町</Name><Code>4348400</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>錦町</Name><Code>4350100</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>多良木町</Name><Code>4350500</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>湯前町</Name><Code>4350600</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>水上村</Name><Code>4350700</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>相良村</Name><Code>4351000</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>五木村</Name><Code>4351100</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>山江村</Name><Code>4351200</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>球磨村</Name><Code>4351300</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル５大雨特別警報</Name><Code>33</Code><Status>発表</Status></Kind><Area><Name>あさぎり町</Name><Code>4351400</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
      <Item><Kind><Name>レベル３大雨警報</Name><Code>03</Code><Status>発表</Status></Kind><Area><Name>苓北町</Name><Code>4353100</Code></Area><ChangeStatus>警報・注意報種別に変化有</ChangeStatus></Item>
    </Warning>
  </Body>
</Report>
